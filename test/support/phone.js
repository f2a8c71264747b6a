// The panel in a browser with a touch screen.
const { browse } = require("./editor");
const { sleep, until } = require("./tools");

const SCREENS = {
  phone: { width: 390, height: 664 },
  landscape: { width: 750, height: 342 },
  tablet: { width: 1180, height: 760 },
};
/** Longer than a double tap. */
const APART_MS = 550;

async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

async function phone(url, options) {
  const browser = await browse(url, { viewport: SCREENS.phone, hasTouch: true, isMobile: true, ...options });
  const { page } = browser;
  const screen = await page.context().newCDPSession(page);
  /** Its events carry their own times, so that a busy machine does not make a fling a slow stroke. */
  async function touch(events) {
    const start = Date.now();
    for (const [ms, type, point] of events) {
      await sleep(start + ms - Date.now());
      const touchPoints = point ? [point] : [];
      await screen.send("Input.dispatchTouchEvent", { type, touchPoints, timestamp: (start + ms) / 1000 });
    }
  }
  const tapAt = (ms, point) => [
    [ms, "touchStart", point],
    [ms + 30, "touchEnd"],
  ];
  return {
    ...browser,
    key: (block, name) => page.locator(`[data-block=${block}]`).getByRole("button", { name, exact: true }),
    button: (name) => page.getByRole("button", { name, exact: true }),
    isLit: (locator) =>
      until(async () => (await locator.getAttribute("aria-pressed")) === "true", `${locator} to light`),
    doubleTap: (point, apartMs) => touch([...tapAt(0, point), ...tapAt(30 + apartMs, point)]),
    /** Taps at these times. The first may slide sideways. */
    taps: (point, times, slidePx = 0) =>
      touch(
        times.flatMap((ms, index) => {
          const slide = index === 0 && slidePx ? [[ms + 15, "touchMove", { ...point, x: point.x + slidePx }]] : [];
          return tapAt(ms, point).toSpliced(1, 0, ...slide);
        }),
      ),
    stroke: (from, [dx, dy], ms, holdMs = 0) =>
      touch([
        [0, "touchStart", from],
        ...[1, 2, 3, 4].map((step) => [
          holdMs + (ms * step) / 4,
          "touchMove",
          { x: from.x + (dx * step) / 4, y: from.y + (dy * step) / 4 },
        ]),
        [holdMs + ms, "touchEnd"],
      ]),
  };
}

module.exports = { APART_MS, centreOf, phone, SCREENS };
