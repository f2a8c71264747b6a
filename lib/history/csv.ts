import type { WallEvent } from "./event";

const COLUMNS = ["time", "unit", "kind", "text", "by", "scene", "alarm", "code"] as const;

/** Without its byte-order mark, a spreadsheet takes the file for the machine's own code page. */
export const CSV_HEAD = `\uFEFF${COLUMNS.join(",")}\r\n`;

/** A spreadsheet would run these as a formula, or turn them into a number or a date. */
const IS_NOT_TEXT = /^\s*[=+\-@＝＋－＠]|^[\t\r]|^[\d\s.,:/%eE-]*\d[\d\s.,:/%eE-]*$/;

const cellOf = (text: string): string => `"${IS_NOT_TEXT.test(text) ? "'" : ""}${text.replaceAll('"', '""')}"`;

export const csvRowOf = (event: WallEvent): string =>
  `${COLUMNS.map((column) => cellOf(String(event[column] ?? ""))).join(",")}\r\n`;
