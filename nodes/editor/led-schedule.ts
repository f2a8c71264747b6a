import { LATITUDE, LONGITUDE, parseEntry, parseTimetable, TRANSITION, withNumber } from "../../lib/schedule/entries";
import { parseTimeZone } from "../../lib/schedule/zone";
import { hasEnvReference, isEnvReference } from "../../lib/values/environment";
import { isBlank, unwrap } from "../../lib/values/text";
import { EntryRow } from "./schedule/entry-row";
import { drawWeek } from "./schedule/week-picture";
import { registerActionNode } from "./shared/action-node";
import { call } from "./shared/api";
import { optional, validator, verdict } from "./shared/form";
import { followKnownScenes } from "./shared/known-scenes";
import { field } from "./shared/node-definition";
import { element, t } from "./shared/text";

/** Undefined where they come from the environment, or are no list. */
function listIn(entries: unknown): unknown[] | undefined {
  let list: unknown;
  verdict(() => (list = isBlank(entries) ? [] : unwrap(entries)));
  return Array.isArray(list) ? (list as unknown[]) : undefined;
}

/** Only whether there is a place counts here: its fields are checked on their own. */
function checkEntry(entry: unknown, index: number, { latitude, longitude }: Record<string, unknown>): void {
  const place = isBlank(latitude) || isBlank(longitude) ? {} : { latitude: 0, longitude: 0 };
  if (!hasEnvReference(entry)) withNumber(index + 1, () => parseEntry(entry, index + 1, place));
}

function checkEntries(entries: unknown, node: EditorNode): void {
  const list = listIn(entries);
  if (list) list.forEach((entry, index) => checkEntry(entry, index, node));
  else parseTimetable({ entries });
}

function editEntries(node: EditorNode): () => void {
  const list = $("#led-entries");
  const rows = (): EntryRow[] =>
    list
      .editableList("items")
      .toArray()
      .map((item) => $(item).data("row") as EntryRow);
  const given = isEnvReference(node.entries) ? undefined : listIn(node.entries);
  let [scenes, machineZone, isChanged] = [[] as string[], "", false];

  const review = (): void => {
    const place = {
      timeZone: field("timeZone").val() || machineZone,
      latitude: field("latitude").val(),
      longitude: field("longitude").val(),
    };
    rows().forEach((row, index) => row.showVerdict(verdict(() => checkEntry(row.entry, index, place))));
    const draw = (): void =>
      drawWeek($("#led-week"), parseTimetable({ ...place, entries: rows().map(({ entry }) => entry) }));
    $("#led-week").toggle(verdict(draw) === true);
  };
  const changed = (): void => {
    isChanged = true;
    review();
  };

  list.editableList<{ entry?: unknown }>({
    addItem(place, _index, item) {
      const isNew = !("entry" in item);
      const row = new EntryRow(isNew ? { days: "daily" } : item.entry, changed);
      row.draw(place.data("row", row));
      row.offerScenes(scenes);
      if (isNew) changed();
    },
    removeItem: changed,
    addButton: t("schedule.add"),
    removable: true,
    scrollOnAdd: true,
    height: "auto",
  });
  for (const entry of given ?? []) list.editableList("addItem", { entry });
  followKnownScenes((names) => {
    scenes = names;
    for (const row of rows()) row.offerScenes(names);
  });
  field("timeZone").add(field("latitude")).add(field("longitude")).on("input change", review);
  $("#led-zones").append(Intl.supportedValuesOf("timeZone").map((zone) => element("option").attr("value", zone)));
  // The browser may be in another zone than the machine that runs the wall.
  void call<{ timeZone: string }>("GET", "clock").then(
    ({ timeZone }) => {
      field("timeZone").attr("placeholder", (machineZone = timeZone));
      if (list.closest("body").length > 0) review();
    },
    () => undefined,
  );
  review();
  return () => void (isChanged && (node.entries = rows().map(({ entry }) => entry)));
}

registerActionNode({
  type: "led-schedule",
  icon: "led-schedule.svg",
  takesGroup: true,
  defaults: {
    entries: { value: [], validate: validator(checkEntries) },
    timeZone: { value: "", validate: validator(parseTimeZone) },
    latitude: optional("latitude", LATITUDE),
    longitude: optional("longitude", LONGITUDE),
    transition: optional("transition", TRANSITION),
  },
  prepare: editEntries,
});
