export type ErrorCode =
  "INVALID" | "UNSUPPORTED" | "REFUSED" | "TIMEOUT" | "OFFLINE" | "EXPIRED" | "OVERLOAD" | "CLOSED" | "INTERNAL";

/** `code` and `cause` are own properties, because Node-RED passes only those to a Catch node. */
export class LedError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    cause?: unknown,
  ) {
    super(message, cause === undefined ? undefined : { cause });
  }

  override toString(): string {
    return `${this.code}: ${this.message}`;
  }
}

export const invalid = (message: string): LedError => new LedError("INVALID", message);
export const refused = (message: string): LedError => new LedError("REFUSED", message);
export const closed = (): LedError => new LedError("CLOSED", "The flow was stopped or redeployed.");

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const hasCode = (error: unknown, code: ErrorCode): error is LedError =>
  error instanceof LedError && error.code === code;

/** Apart from a fault of our own, anything else comes from a setting or message that Node-RED could not evaluate. */
export function asLedError(error: unknown): LedError {
  if (error instanceof LedError) return error;
  if (!(error instanceof TypeError || error instanceof ReferenceError)) return invalid(messageOf(error));
  return new LedError(
    "INTERNAL",
    `A fault in this package, and not in the message: ${error.message}. Please report it.`,
  );
}

/** A TIMEOUT in which the line worked, and the unit said nothing. */
export class SilenceError extends LedError {
  constructor(message: string) {
    super("TIMEOUT", message);
  }
}

/** A TIMEOUT in which the unit could be read, and had not taken the write. */
export class NoEffectError extends LedError {
  constructor(message: string) {
    super("TIMEOUT", message);
  }
}

/** One unit of a group got nothing because of what is wrong for another. */
export class NotSentError extends LedError {}

export const notSent = (code: ErrorCode): LedError =>
  new NotSentError(code, "Not sent, since another unit of the group cannot take the message.");

export const stillStarting = (): LedError => new LedError("OFFLINE", "Not sent: the unit is still starting.");
