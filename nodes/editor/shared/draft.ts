import { SETTING_TYPES } from "../../../lib/processor/settings";
import type { Draft } from "../../admin/api";

/** The password is left out: testing, scanning and capturing only read. */
const PROPERTIES = [...Object.keys(SETTING_TYPES), "path", "host", "inputLabels", "hiddenInputs"].filter(
  (name) => name !== "password" && name !== "restore",
);

export const draftOf = (id: string, valueOf: (property: string) => unknown): Draft => ({
  id,
  settings: Object.fromEntries(PROPERTIES.map((name) => [name, valueOf(name)])),
});
