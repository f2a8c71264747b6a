import { invalid } from "../../errors";
import { hex } from "../../protocol/hex";
import { ANSWER_BIT } from "../../protocol/thirteen";
import { HIDDEN } from "../../values/text";
import { unknown, type Value, type Values } from "../../values/value";
import type { Session } from "../session";
import type { Step } from "../steps";
import { isRead } from "../thirteen/wire";
import { POWER_ON_PAGE } from "./assumptions";
import type { LvpCommand } from "./catalogue";
import { type Client, refusal } from "./client";
import { FADES, PAGE } from "./codes";
import { passwordBytes } from "./encode";
import { decodePage, decodeRecord, PAGES } from "./pages";

const ALL_KEYS = PAGES.flatMap((page) => page.keys);
const ASKED = { reported: true, optional: true };
const carriesPassword = ([command = 0]: readonly number[]): boolean =>
  (command & ~ANSWER_BIT) >= 0x2e && (command & ~ANSWER_BIT) <= 0x33;

/** The commands that are more than a write: passwords, records, reads and raw frames. */
export class Service {
  constructor(
    private readonly client: Client,
    public password: string,
  ) {}

  /** False for a command that is not one of these. */
  async run(session: Session, step: Step<LvpCommand>): Promise<boolean> {
    const { command, value } = step;
    if (command.name === "newPassword") await this.changePassword(session, step);
    else if (command.name === "checkPassword") {
      session.report.addData({
        passwordOk: await this.accepts(session, value === true ? this.password : (value as string), true),
      });
    } else if (command.name === "usageRecord") await this.readRecord(session, Number(value));
    else if (command.name === "ping") await this.ping(session);
    else if (command.name === "read") await this.report(session, [Number(value)]);
    else if (command.name === "raw") await this.raw(session, this.client.wire.rawContent(value as number[]));
    else return false;
    return true;
  }

  checkRaw(session: Session, bytes: Value): void {
    if (isRead(this.client.wire.rawContent(bytes as number[])) && session.isOneWay) {
      throw invalid(
        `raw: a read needs an answer, and neither address 0 nor a processor whose replies are "none" gets one.`,
      );
    }
  }

  private async ping(session: Session): Promise<void> {
    await session.ask({ ...this.client.probe, reported: true });
    session.report.addData({ alive: true });
  }

  private async accepts(session: Session, password: string, reported: boolean): Promise<boolean> {
    const bytes = passwordBytes(password);
    const reply = await this.client.read(session, [PAGE.password, ...bytes], { reported, secret: true });
    return reply?.subarray(1, 7).equals(Buffer.from([...bytes, ...bytes])) ?? false;
  }

  private async changePassword(session: Session, { command, value }: Step<LvpCommand>): Promise<void> {
    const [content = []] =
      command.encode?.(value, { values: {}, state: {}, password: passwordBytes(this.password) }) ?? [];
    await this.client.write(session, command.name, content, command.hint, {
      secret: true,
      resend: false,
      isInForce: () => this.accepts(session, value as string, false),
      withoutEffect: "The unit still has the old password.",
    });
    this.password = value as string;
    session.report.addSet({ newPassword: HIDDEN });
    session.report.warn(
      "The unit's password has changed. Enter it in the config node, or it is lost at the next restart or full deploy.",
    );
  }

  private async readRecord(session: Session, record: number): Promise<void> {
    const data: Values = { record };
    for (const [name, page] of [
      ["powerOn", POWER_ON_PAGE],
      ["powerOff", PAGE.powerOff],
    ] as const) {
      const bytes = await this.client.read(session, [page, record], ASKED);
      if (!bytes) throw refusal(`usageRecord ${record}`, "The log probably has no such record.");
      data[name] = decodeRecord(bytes);
    }
    session.report.addData(data);
  }

  private async report(session: Session, parameters: readonly number[]): Promise<void> {
    const [page = 0] = parameters;
    if (page === PAGE.probe) return this.ping(session);
    const secret = page === PAGE.password;
    const bytes =
      session.line.isShared && PAGES.some(({ id }) => id === page)
        ? await this.client.refresh(session, page, ASKED)
        : await this.client.read(session, parameters, { ...ASKED, secret });
    if (!bytes) throw refusal(`to read page ${hex([page])}`, "It probably has no such page.");
    this.client.absorb(session, page, bytes);
    const keys = Object.keys(decodePage(page, bytes, {}, this.client.inputCodes)).filter(
      (key) => session.state[key] !== undefined,
    );
    session.report.addData({
      page,
      ...(!secret && { bytes: [...bytes] }),
      ...Object.fromEntries(keys.map((key) => [key, session.state[key]])),
    });
  }

  private async raw(session: Session, content: readonly number[]): Promise<void> {
    if (isRead(content)) return this.report(session, content.slice(1));
    const secret = carriesPassword(content);
    const text = secret ? `${hex(content.slice(0, 1))} ${HIDDEN}` : hex(content);
    const how = { secret, resend: false, extraMs: Math.max(...FADES) * 1000, affects: ALL_KEYS };
    await this.client.write(session, `raw ${text}`, content, "Check its parameters, and the mode that it needs.", how);
    session.learn(unknown(ALL_KEYS));
    session.recheck(ALL_KEYS);
    session.report.addSet({ raw: text });
  }
}
