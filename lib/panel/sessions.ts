import { createHmac, randomBytes } from "node:crypto";
import { invalid } from "../errors";
import type { Folder } from "../storage/folder";
import type { SafeFile } from "../storage/safe-file";

/** Beyond this many, everyone is signed out and the list starts afresh. */
const MOST_ENDED = 1000;

interface Kept {
  secret: string;
  /** The sessions that have signed out. */
  ended: string[];
}

const random = (): string => randomBytes(24).toString("base64url");

function parseFile({ secret, ended }: Record<string, unknown>): Kept {
  if (typeof secret !== "string" || secret === "" || !Array.isArray(ended)) throw invalid("it is damaged");
  return { secret, ended: ended.map(String) };
}

/** A panel's sign-ins. With no folder to keep them in, they last until Node-RED restarts. */
export class Sessions {
  private readonly file: SafeFile<Kept> | undefined;
  private kept: Kept;
  private isSaved: boolean;

  constructor(
    private readonly folder: Folder | undefined,
    panelId: string,
  ) {
    this.file = folder?.file("sessions", panelId, parseFile);
    const kept = this.file?.read();
    [this.kept, this.isSaved] = [kept ?? { secret: random(), ended: [] }, kept !== undefined];
  }

  async begin(): Promise<string> {
    if (!this.isSaved) await this.save();
    return random();
  }

  async end(session: string): Promise<void> {
    const { secret, ended } = this.kept;
    this.kept = ended.length < MOST_ENDED ? { secret, ended: [...ended, session] } : { secret: random(), ended: [] };
    await this.save();
  }

  hasEnded(session: string): boolean {
    return this.kept.ended.includes(session);
  }

  /** With the password in it, a session lasts until that changes. */
  tokenOf(session: string, password: string): string {
    return `${session}.${createHmac("sha256", this.kept.secret).update(`${session}\n${password}`).digest("base64url")}`;
  }

  private async save(): Promise<void> {
    const problem = await this.file?.write(this.kept);
    this.isSaved = problem === undefined;
    if (problem) this.folder?.report(`The panel's sign-ins and sign-outs last only until a restart: ${problem}.`);
  }
}
