// What the test has done around one message, which decides how much the manual promises of it.
const overlaps = (sent, { from, to }) => from <= sent.endedAt && to >= sent.sentAt;
const spellsDuring = (sent, walls) => walls.flatMap(({ spells }) => spells.filter((spell) => overlaps(sent, spell)));
const spanOf = ({ sentAt, endedAt }) => ({ from: sentAt, to: endedAt });

/** What a unit with one of the simulator's quirks, or in a TAKE's fade, may add to the exchange in progress. */
const QUIRK_MS = 1500;
/** Long enough for a link to be opened, and for the longest fade. */
const NEAR_MS = 2000;
const EXPIRY_MS = 10000;

/** A unit that misses its very first request after a deploy counts as offline, and what cannot be read is forgotten. */
const mayHaveSeemedGone = ({ spells }) =>
  ["noise", "deploy"].every((kind) => spells.some((spell) => spell.kind === kind));

function circumstancesOf(venue, sent, wall) {
  const { request, sentAt } = sent;
  const neighbours = sent.walls.flatMap(({ line }) => line.walls);
  const own = spellsDuring(sent, [wall]).map(({ kind }) => kind);
  const beside = venue.sent.filter((other) => other !== sent && overlaps(sent, spanOf(other)));
  const onWall = beside.filter(({ walls }) => walls.includes(wall));
  const later = venue.sent.slice(venue.sent.indexOf(sent) + 1).filter(({ walls }) => walls.includes(wall));
  const olderScenes = sent.isScene ? onWall.filter((other) => other.isScene && !later.includes(other)) : [];
  const hasLostSight = (each) => each.returns.some(({ leftAt }) => leftAt <= sent.endedAt) || mayHaveSeemedGone(each);
  const mayNotKnow = sent.walls.some((each) => each.mayNotKnow || hasLostSight(each));
  const hasQuirk =
    neighbours.some(({ quirk }) => quirk) || beside.some(({ walls }) => walls.some(({ quirk }) => quirk));
  // A unit that never answers takes long to show that it refuses, and one that is busy drops a broadcast.
  const isHeldUp = hasQuirk && sent.endedAt - sentAt >= EXPIRY_MS;
  const mayBeUnheard = sent.target === "addressZero" && wall.quirk === "busy";
  const isDisturbed = spellsDuring(sent, neighbours).length > 0 || isHeldUp || mayBeUnheard;
  const isOwed =
    Boolean(wall.line.config.restore) &&
    own.includes("outage") &&
    own.every((kind) => ["outage", "starting"].includes(kind));
  return {
    isDisturbed,
    isNearTrouble:
      isDisturbed || spellsDuring({ sentAt: sentAt - NEAR_MS, endedAt: sentAt + NEAR_MS }, neighbours).length > 0,
    mayNotKnow,
    hasQuirk,
    /** Nothing else is going on, so that a fade has to be smooth. */
    isAlone: !isDisturbed && !mayNotKnow && !hasQuirk && beside.length === 0,
    mayBeHurried: isDisturbed || mayNotKnow || onWall.length > 0,
    /** Otherwise a fade that is cut short ends at its target. A restart writes nothing, and a refusal ends it. */
    mayStopInFade: !isDisturbed || hasQuirk || own.some((kind) => kind !== "deploy"),
    isInFade: onWall.length > 0,
    /** The last frame that it may cause. After trouble, what the unit is owed is written later. */
    until:
      isDisturbed || sent.target === "addressZero"
        ? Infinity
        : Math.max(sent.endedAt, ...olderScenes.map(({ endedAt }) => endedAt)),
    slackMs: hasQuirk || beside.some((other) => other.request.fade) ? QUIRK_MS : 0,
    liftedAt: later.find((other) => other.isScene || "blackout" in other.request)?.sentAt ?? Infinity,
    /** Such a unit's silence to a read may be its way, so the message goes on without that reading. */
    mayLackReading: Boolean(wall.mayIgnoreReads) && own.includes("noise"),
    isIgnored: own.includes("ignoring"),
    mayMeetStartingUnit: own.includes("starting"),
    /** If it does not reach the unit, it has to be played when the unit is back. */
    isOwed,
    mayBeOwed: Boolean(wall.line.config.restore) && own.length > 0,
    mayHaveBegun: wall.returns.some(({ leftAt }) => sentAt <= leftAt),
    /** Another message may have taken its place, or it may have expired behind others with the unit back. */
    mayBeDropped: isHeldUp || (sent.isScene && later.some(({ isScene }) => isScene)),
    mayLoseReplacement: later.some(
      (other) => other.sentAt <= sent.endedAt && spellsDuring(other, neighbours).length > 0,
    ),
    mayGoFirst: olderScenes.length > 0,
    mayBeStale: request.preview === undefined && sent.isScene,
  };
}

module.exports = { circumstancesOf, mayHaveSeemedGone };
