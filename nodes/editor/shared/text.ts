/** A label in the editor's language. */
export const t = (key: string, options?: object): string => RED._(`${LOCALE_NAMESPACE}:${key}`, options);

export const caption = (key: string): string => t(`wall.${key}`);

/** An element whose text stays text, whatever it holds. */
export const element = (tag: string, className = "", text = ""): JQuery => $(`<${tag}>`).addClass(className).text(text);

export const button = (text: string, onClick: () => void): JQuery =>
  element("button", "red-ui-button red-ui-button-small", text).attr("type", "button").on("click", onClick);

export const iconButton = (icon: string, title: string, onClick: () => void): JQuery =>
  button("", onClick)
    .attr({ title, "aria-label": title })
    .append(element("i", `fa fa-${icon}`));

/** A stored value as a form field shows it. */
export function textOf(value: unknown): string {
  if (value === undefined || value === null) return "";
  return typeof value === "string" ? value : JSON.stringify(value);
}

/** A command's label, or its name where it has none yet. */
export const commandLabel = (name: string): string => t(`command.${name}`, { defaultValue: name });
