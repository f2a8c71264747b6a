// The key is written red, blue, green, but read red, green, blue. One of the two may be a misprint.
import { fieldsOf, same, type Value, type Values } from "../../values/value";
import type { Session } from "../session";

const swapped = (key: Value | undefined): Values => ({
  ...fieldsOf(key),
  green: fieldsOf(key).blue,
  blue: fieldsOf(key).green,
});

/** Learns whether what is written as green reads back as blue, and then reads the page that way. */
export class TextKeyOrder {
  isSwapped: boolean | undefined;

  /** Whether the order matters to this key, and is not known yet. */
  isOpenFor(key: Value | undefined): boolean {
    return this.isSwapped === undefined && fieldsOf(key).green !== fieldsOf(key).blue;
  }

  correct(values: Values): Values {
    return this.isSwapped && values.textKey ? { textKey: swapped(values.textKey) } : values;
  }

  /** Reads the key back after `written` was sent, and says whether it is in force. */
  async check(session: Session, written: Value): Promise<boolean | undefined> {
    const isShown = await session.shows({ textKey: written });
    if (isShown === undefined || !this.isOpenFor(written)) return isShown;
    if (!isShown && !same(swapped(session.state.textKey), written)) return false;
    this.isSwapped = !isShown;
    session.learn({ textKey: written });
    return true;
  }

  /**
   * Learns the order before a partial key keeps a green or blue, by writing back what was read.
   * Gives the key as it was before that.
   */
  async learnFrom(session: Session, write: (key: Value) => Promise<void>): Promise<Values> {
    const read = fieldsOf(session.state.textKey);
    await write(read);
    return this.isSwapped ? swapped(read) : read;
  }
}
