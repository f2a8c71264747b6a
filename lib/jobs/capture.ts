import { blackoutIn } from "../commands/blackout";
import { keysChangedBy, lookKeys } from "../commands/look";
import type { Model } from "../devices/device";
import { LedError } from "../errors";
import type { UnitSession } from "../exchange/session";
import type { Values } from "../values/value";
import type { UnitContext } from "./context";
import type { Result } from "./work";

/** The keys that a look has or brings, and those that it has no need of. */
function keysSettledBy(model: Model, look: Values): string[] {
  const closedOverlays = model.commands.flatMap(({ name, overlay }) =>
    overlay && look[name] === overlay.off ? overlay.input : [],
  );
  return [...keysChangedBy(model, look), ...closedOverlays, ...(model.holdsBlackout ? [blackoutIn(model).name] : [])];
}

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
  const untold = keys.filter((key) => !session.hasRead(key));
  const unknown = untold.filter((key) => !keysSettledBy(model, look).includes(key));
  return { data: look, ...(unknown.length > 0 && { unknown }) };
}
