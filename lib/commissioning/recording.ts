// The file that an owner can pass on. It has every frame, and nothing of the site: no password, host, path or label.
import type { Finding } from "../devices/checks/unit-check";
import type { WireSettings } from "../devices/device";
import type { ErrorCode } from "../errors";
import type { TrafficRow } from "../link/traffic";
import type { Processor } from "../processor/processor";
import type { Settings } from "../processor/settings";
import { type Values, without } from "../values/value";

export interface RecordedFrame {
  /** When the exchange ended, in ms since the start. */
  at: number;
  request?: string;
  sent?: string;
  received?: string;
  reply: string;
  ms?: number;
}

export type DriverSettings = WireSettings & Pick<Settings, "timeout" | "probeTimeout" | "retries" | "gap">;

/** What the driver was given, and what it made of the frames from the first index up to the second. */
export type RecordedStep =
  | { do: "start"; settings: DriverSettings }
  | { do: "assume"; values: Values }
  | { do: "probe"; settings: DriverSettings; frames: [number, number]; result: string }
  | { do: "read"; keys: readonly string[]; frames: [number, number]; told: Values }
  | {
      do: "command" | "capture";
      values: Values;
      frames: [number, number];
      result: "confirmed" | "sent" | "superseded" | ErrorCode;
    };

export interface RecordingFile {
  version: 1;
  created: string;
  versions?: Record<string, string>;
  simulated: boolean;
  model: string;
  address: number;
  link: { transport: string; port?: number; baudRate?: number };
  /** How the test of the connection ended. */
  connection?: string;
  findings?: (Finding & { id: string })[];
  answers?: { question: string; answer: string }[];
  learnt?: Values;
  steps: RecordedStep[];
  frames: RecordedFrame[];
}

export function driverSettingsOf({ replies, extras, timeout, probeTimeout, retries, gap }: Settings): DriverSettings {
  return { replies, extras: without(extras, ["password"]), timeout, probeTimeout, retries, gap };
}

export function linkOf({ endpoint }: Settings): RecordingFile["link"] {
  const { transport } = endpoint;
  return {
    transport,
    ...("port" in endpoint && { port: endpoint.port }),
    ...("baudRate" in endpoint && { baudRate: endpoint.baudRate }),
  };
}

export class Recording {
  readonly steps: RecordedStep[] = [];
  readonly frames: RecordedFrame[] = [];

  private readonly created = new Date().toISOString();
  private readonly startedAt = performance.now();
  private subject: Pick<RecordingFile, "model" | "address" | "link" | "simulated"> | undefined;

  /** Records what is exchanged with one unit, until the function that it gives is called. */
  follow(processor: Processor, settings: Settings, address: number): () => void {
    this.subject = {
      model: settings.model.name,
      address,
      link: linkOf(settings),
      simulated: Boolean(processor.simulator),
    };
    return processor.followTraffic((row: TrafficRow, exchange) => {
      if (settings.model.chains && row.address !== undefined && row.address !== address) return;
      // A flow's command may come in between, and its label may hold what its frame hides.
      if (exchange?.request.secret) return;
      const { request, sent, received, reply, ms } = row;
      this.frames.push({ at: Math.round(performance.now() - this.startedAt), request, sent, received, reply, ms });
    });
  }

  /** Undefined if no link was tried. */
  file(more: Partial<RecordingFile>): RecordingFile | undefined {
    const { created, subject, steps, frames } = this;
    return subject && { version: 1, created, ...subject, ...more, steps, frames };
  }
}
