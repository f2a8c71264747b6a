import { download } from "../../wall/download";

/** Offers JSON as a download. */
export const saveFile = (name: string, content: object): void =>
  download(name, new Blob([JSON.stringify(content, null, 2)], { type: "application/json" }));
