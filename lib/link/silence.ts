import { MOST_BYTES_HEARD, type Outcome, type Request } from "./request";

export type Silence = "silence" | "echo" | "garbage";

/** What the line did instead of answering. */
export function silenceOf({ bytes }: Pick<Request, "bytes">, { heard }: Outcome): Silence {
  if (heard.length === 0) return "silence";
  return heard.subarray(0, bytes.length).equals(bytes.subarray(0, heard.length)) &&
    heard.length >= Math.min(bytes.length, MOST_BYTES_HEARD)
    ? "echo"
    : "garbage";
}

export const SILENCES: Readonly<Record<Silence, { summary: string; remedy: string }>> = {
  silence: { summary: "no answer", remedy: "Check the power, the cable, the model and the address." },
  echo: {
    summary: "only an echo",
    remedy:
      "What we send comes straight back: this is a loopback, an echo service, or an echoing adapter whose unit is off.",
  },
  garbage: { summary: "unreadable answer", remedy: "Check the baud rate and the model." },
};
