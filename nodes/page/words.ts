import {
  alarm as enAlarm,
  choice as enChoice,
  command as enCommand,
  field as enField,
  page as enPage,
  wall as enWall,
} from "../locales/en-US/messages.json";
import {
  alarm as zhAlarm,
  choice as zhChoice,
  command as zhCommand,
  field as zhField,
  page as zhPage,
  wall as zhWall,
} from "../locales/zh-CN/messages.json";

const CATALOGUES = {
  en: { page: enPage, command: enCommand, field: enField, wall: enWall, choice: enChoice, alarm: enAlarm },
  "zh-CN": { page: zhPage, command: zhCommand, field: zhField, wall: zhWall, choice: zhChoice, alarm: zhAlarm },
};

/** The first of the browser's languages that we have. */
export const LANGUAGE = navigator.languages.find((tag) => /^(en|zh)\b/.test(tag))?.startsWith("zh") ? "zh-CN" : "en";
const catalogue = CATALOGUES[LANGUAGE];

export const say = (key: keyof typeof enPage, parts: Record<string, string | number> = {}): string =>
  catalogue.page[key].replace(/__(\w+)__/g, (_match, name: string) => String(parts[name]));

/** A name from the server, in the operator's language if it has a word for it. */
export function word(section: "command" | "field" | "wall" | "choice" | "alarm", name: string): string {
  const words: Record<string, string> = catalogue[section];
  return (Object.keys(words).includes(name) && words[name]) || name;
}

export const wallWord = (key: string): string => word("wall", key);
