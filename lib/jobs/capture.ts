import { blackoutIn } from "../commands/blackout";
import { lookKeys } from "../commands/look";
import { LedError } from "../errors";
import type { UnitSession } from "../exchange/session";
import type { UnitContext } from "./context";
import type { Result } from "./work";

/** Reads what the audience sees and hears, as far as it can be set again. What is left out is named. */
export async function captureLook({ unit, driver }: UnitContext, session: UnitSession): Promise<Partial<Result>> {
  const { model, pages, wanted } = unit;
  const keys = lookKeys(model);
  const unread = (): string[] => keys.filter((key) => pages.pagesWith([key]).length > 0 && !session.hasRead(key));
  await session.read(keys, true);
  // One lost reply must not pass for a page that the unit lacks.
  await session.readAgain(unread(), true);
  const expected = unread().filter((key) => pages.pagesWith([key]).every((page) => pages.isExpected(page)));
  if (expected.length > 0)
    throw new LedError("REFUSED", `The unit does not tell its ${expected.join(", ")} just now. Capture again shortly.`);
  await driver.beforeCapture?.(session);
  wanted.adoptFrontPanelChanges();
  const look = wanted.capture;
  const unknown = unread().filter((key) => !(key in look) && !(model.holdsBlackout && key === blackoutIn(model).name));
  return { data: look, ...(unknown.length > 0 && { unknown }) };
}
