// The `processors` and `addresses` of a node for several units.
import { addressesText, parseAddresses } from "../../../lib/group/selection";
import { isEnvReference } from "../../../lib/values/environment";
import { setAsUser } from "../../private-parts";
import { fillSelect, modelOf, type Option, showProblem, validator, verdict } from "./form";
import { button, element, t, textOf } from "./text";

interface Member {
  id: string;
  addresses: string;
}

/** So many addresses are offered as buttons; any can be typed. */
const OFFERED_ADDRESSES = 16;

export const listOf = (value: unknown): string[] => (Array.isArray(value) ? value.map(textOf) : []);

function configNodes(): EditorNode[] {
  const found: EditorNode[] = [];
  RED.nodes.eachConfig((node) => void (node.type === "led-processor" && found.push(node)));
  return found;
}

export function memberProperties(isRequired: boolean): Record<string, EditorProperty> {
  const checkProcessors = (value: unknown): void => {
    if (isRequired && listOf(value).length === 0) throw new Error(t("error.noProcessor"));
    if (listOf(value).some((id) => !isEnvReference(id) && !RED.nodes.node(id)))
      throw new Error(t("error.lostProcessor"));
  };
  return {
    processors: { value: [], type: "led-processor[]", validate: validator(checkProcessors) },
    addresses: {
      value: [],
      validate: validator((value) =>
        listOf(value)
          .filter((each) => !isEnvReference(each))
          .map(parseAddresses),
      ),
    },
  };
}

/** Keeps the editor from calling the processors in a node's list unused. */
export function countAsUser(type: string): void {
  const sync = (node: EditorNode, isGone = false): void => {
    if (node.type !== type) return;
    for (const config of configNodes()) {
      const isUser = !isGone && listOf(node.processors).includes(config.id);
      if (setAsUser(config as { users?: unknown }, node, isUser)) RED.events.emit("nodes:change", config);
    }
  };
  // An import gives the list its new ids only after the node has been added.
  RED.events.on("nodes:add", (node) => node.type === type && setTimeout(() => sync(node, !RED.nodes.node(node.id))));
  RED.events.on("nodes:change", (node) => sync(node));
  RED.events.on("nodes:remove", (node) => sync(node, true));
}

function drawMember(place: JQuery, member: Member, onChange: () => void): void {
  const options = configNodes().map((config): Option => [config.id, config.name || textOf(config.model)]);
  const select = fillSelect(element("select"), options, member.id).attr("aria-label", t("label.processor"));
  const text = element("input", "led-addresses").attr({
    type: "text",
    placeholder: t("hint.ownAddress"),
    "aria-label": t("label.addresses"),
  });
  const picks = element("div", "led-found");
  const problem = element("div", "led-problem");

  function draw(): void {
    const isChain = modelOf(member.id)?.chains ?? modelOf(member.id) === undefined;
    let chosen: number[] = [];
    showProblem(
      problem,
      isEnvReference(member.addresses) || verdict(() => (chosen = parseAddresses(member.addresses) ?? [])),
    );
    text.add(picks).toggle(isChain);
    if (!text.is(":focus")) text.val(member.addresses);
    picks.children().each((index, pick) => void $(pick).attr("aria-pressed", String(chosen.includes(index + 1))));
  }
  function set(changes: Partial<Member>): void {
    Object.assign(member, changes);
    draw();
    onChange();
  }
  for (let address = 1; address <= OFFERED_ADDRESSES; address++) {
    const toggle = (): void => {
      let chosen: number[] = [];
      verdict(() => (chosen = parseAddresses(member.addresses) ?? []));
      set({
        addresses: addressesText(
          chosen.includes(address) ? chosen.filter((each) => each !== address) : [...chosen, address],
        ),
      });
    };
    picks.append(button(String(address), toggle));
  }
  select.on("change", () => set({ id: textOf(select.val()), addresses: "" }));
  text.on("input", () => set({ addresses: textOf(text.val()) }));
  place.append(element("div", "led-member").append(select, text, picks), problem);
  draw();
}

export interface MemberList {
  units: () => { processor: string; address: unknown }[];
  save: () => void;
}

function addressesOf({ addresses }: Member): unknown[] {
  let chosen: number[] | undefined;
  verdict(() => (chosen = parseAddresses(addresses)));
  return chosen ?? [""];
}

export function editMembers(node: EditorNode, onChange?: () => void): MemberList {
  let members: Member[] = [];
  let isEdited = false;
  const edited = (): void => {
    isEdited = true;
    onChange?.();
  };
  const list = $("#led-members").editableList<Partial<Member>>({
    addButton: t("label.addProcessor"),
    removable: true,
    scrollOnAdd: false,
    height: "auto",
    addItem(place, _index, item) {
      const isNew = item.id === undefined;
      const unused = configNodes().find(({ id }) => !members.some((member) => member.id === id)) ?? configNodes()[0];
      const member = Object.assign(item, { id: item.id ?? unused?.id ?? "", addresses: item.addresses ?? "" });
      members.push(member);
      drawMember(place, member, edited);
      if (isNew) edited();
    },
    removeItem(item) {
      members = members.filter((member) => member !== item);
      edited();
    },
  });
  for (const [index, id] of listOf(node.processors).entries())
    list.editableList("addItem", { id, addresses: listOf(node.addresses)[index] });
  $("#led-no-processors").toggle(configNodes().length === 0);
  const save = (): void => {
    const chosen = members.filter(({ id }) => id);
    if (isEdited)
      Object.assign(node, {
        processors: chosen.map(({ id }) => id),
        addresses: chosen.map(({ addresses }) => addresses),
      });
  };
  return {
    units: () => members.flatMap((member) => addressesOf(member).map((address) => ({ processor: member.id, address }))),
    save,
  };
}
