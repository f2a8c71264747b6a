import { clean } from "../values/text";

/** The form in which names are compared. Going through upper case makes "ß" match "SS". */
export const sceneKey = (name: string): string => clean(name).toUpperCase().toLowerCase();
