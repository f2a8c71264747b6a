// The panel runs on tablets that get no updates. esbuild lowers syntax for them, but neither calls nor most of CSS.
import type { BuildOptions } from "esbuild";

// esbuild marks destructuring as broken in Safari 13, for a rare case that it cannot lower.
export const OLD_BROWSERS: BuildOptions = { target: ["chrome80", "safari13"], supported: { destructuring: true } };

const NEWER_METHODS =
  `at hasOwn replaceAll replaceChildren findLast findLastIndex toSorted toReversed toSpliced groupBy any
  withResolvers randomUUID canParse showModal requestSubmit throwIfAborted timeout fromAsync isWellFormed union
  intersection difference checkVisibility showPopover animate`.split(/\s+/);
const NEWER_SCRIPT = new RegExp(
  `\\.(${NEWER_METHODS.join("|")})\\(|\\b(structuredClone|BroadcastChannel|ResizeObserver|WeakRef|TextDecoderStream|BigInt|requestIdleCallback|new EventTarget)\\b|\\(\\?<[=!]`,
);
const NEWER_STYLE =
  /:(is|where|has)\(|\b(min|max|clamp|color-mix)\(|\d[dsl]v[hw]\b|@(container|layer)|\b(inset|(margin|padding)-(inline|block)):|\{(?=[^}]*display:(inline-)?flex)([^}]*;)?gap:/;

/** Throws for what is known to be newer than they are. */
export function checkForOldBrowsers(script: string, style: string): void {
  const [found] = NEWER_SCRIPT.exec(script) ?? NEWER_STYLE.exec(style) ?? [];
  if (found) throw new Error(`The panel's page uses ${found}, which Chromium 80 or Safari 13 lacks.`);
}
