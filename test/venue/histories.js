// The few ways in which an episode may go on one wall, from what the test did to it. A history is one of them:
//   look      where the wall stands after the messages so far
//   shots     what it was asked to show on the way there (see film.js)
//   fades     those that may still be running
//   returns   how many of the wall's returns from an outage are behind it
//   earlier   its look before the last message
//   aim       where a fade that was cut short had been going
//   endings   how the last message has to end for this history to be the true one
const { absolutePart, isRelative, unique } = require("./asked");
const { after, afterBoot, isDark, isHeld, LEVELS, presetIn, refusal, withPreset } = require("./oracle");
const { defined } = require("./requests");

/** A held blackout goes out after the exchange in progress. In a group, each unit on the line has its frame. */
const BLACK_WITHIN_MS = 200;

/** After a deploy, the end of a fade that it has cut short is written. */
const FINISHED_WITHIN_MS = 2000;

const openingOf = (look) => ({ look, shots: [], fades: {}, returns: 0 });

function fadesAfter(wall, history, next, set, { sentAt, endedAt, mayBeHurried, isDisturbed, began }) {
  const { look, fades: running } = history;
  const fades = {};
  for (const key of LEVELS) {
    const isNamed = set[key] !== undefined || (set.blackout !== undefined && !wall.hasOwnBlackout);
    const mayFade = key === "brightness" || set.blackout !== undefined;
    const earlier = running[key]?.until >= sentAt ? running[key] : undefined;
    const isNew = set[key] !== undefined || next[key] !== look[key] || !earlier;
    if (isNamed && isNew && mayFade && set.transition) {
      const isFromBlack = isDark(wall, look) && !isDark(wall, next);
      const mayBeCut = mayBeHurried || key === "contrast";
      fades[key] = {
        target: next[key],
        sentAt,
        ms: set.transition * 1000,
        until: endedAt + (isDisturbed ? FINISHED_WITHIN_MS : 0),
        mayBeCut,
        isFromBlack,
        startsFrom: look[key],
        resumesFrom: began?.[key],
      };
    } else if (earlier && next[key] === look[key] && !isNamed) fades[key] = earlier;
    // Asked for the same end again, the fade may start anew from where it is.
    else if (earlier && next[key] === look[key]) {
      const ms = Math.min(earlier.ms, (set.transition ?? Infinity) * 1000);
      fades[key] = { ...earlier, ms, until: Math.max(earlier.until, endedAt), mayBeCut: true };
    }
  }
  return fades;
}

/** The history with one more thing shown. */
function showing(history, look, shot) {
  const fades = shot.fades ?? history.fades;
  const until = Math.max(shot.until, ...Object.values(fades).map((fade) => fade.until));
  return { ...history, look, fades, shots: [...history.shots, { ...shot, look, fades, until }] };
}

/** The history with something shown on the way, which does not stay. */
const passing = (history, change, { sentAt, until }) => ({
  ...showing(history, { ...history.look, ...change }, { from: sentAt, until }),
  look: history.look,
});

/** A held blackout goes ahead of the messages before it, and none of those may light the wall any more. */
function goingBlackFirst(wall, history, set, sent) {
  const { sentAt, liftedAt } = sent;
  const isOvertaken = ({ until }) => until >= sentAt;
  const promptly = sent.isNearTrouble ? Infinity : sentAt + BLACK_WITHIN_MS + sent.slackMs;
  const shots = history.shots.map((shot) =>
    isOvertaken(shot) ? { ...shot, lightsUntil: Math.min(shot.lightsUntil ?? Infinity, promptly) } : shot,
  );
  const darkBy = promptly + (wall.hasOwnBlackout ? 0 : (set.transition ?? 0) * 1000);
  const black = { blackout: true, transition: set.transition };
  const look = after(wall, history.look, black);
  return showing({ ...history, shots }, look, {
    from: sentAt,
    until: sent.until,
    fades: fadesAfter(wall, history, look, black, sent),
    overtaken: history.shots.filter(isOvertaken).map((shot) => shot.look),
    goesAhead: true,
    darkBy: darkBy < liftedAt ? darkBy : undefined,
  });
}

/** A preset that has a level of its own ends that level's fade. */
const fadesBeside = (wall, { fades }, set) => ("brightness" in wall.presets[presetIn(wall, set)] ? {} : fades);

/** The history in which all of the message takes effect. */
function taking(wall, start, set, sent) {
  const timing = { from: sent.sentAt, until: sent.until };
  const next = after(wall, start.look, set);
  let history = start;
  if (presetIn(wall, set) !== undefined && !isDark(wall, next))
    history = showing(history, withPreset(wall, history.look, set), {
      ...timing,
      fades: fadesBeside(wall, history, set),
    });
  const isFadingOut = start.fades.brightness?.target === 0 && start.fades.brightness.until >= sent.sentAt;
  // What cannot be read is always written, and an input is taken only while the PIP is closed.
  if (wall.rewritesInput && set.input !== undefined && next.pip && !isDark(wall, next))
    history = showing(history, { ...history.look, pip: undefined }, { ...timing, showsInFade: isFadingOut });
  // One frame lifts all the tiles on a line, to the lowest of their levels.
  const lower = (sent.levelsLiftedTo ?? []).filter((level) => level < next.brightness && isDark(wall, start.look));
  for (const brightness of lower.toSorted((a, b) => a - b))
    history = showing(history, { ...next, brightness }, { ...timing, fades: {} });
  const fades = fadesAfter(wall, start, next, set, sent);
  // A fade to a level of 0 with nothing behind it is a level like any other, and later messages show in it.
  const isBare = Object.keys(set).every((key) => [...LEVELS, "blackout", "transition"].includes(key));
  const wasShowing = start.shots.at(-1)?.showsInFade && fades.brightness;
  const isBareFade = Boolean(wasShowing) || (isBare && fades.brightness !== undefined);
  const showsInFade = isBareFade && !isHeld(wall, next);
  const overtaken = isHeld(wall, next) ? start.shots.at(-1)?.overtaken : undefined;
  return showing(history, next, { ...timing, fades, showsInFade, overtaken, isUndisturbed: sent.isAlone });
}

/** The unit takes what it can, refuses, and is put back. */
function refusing(wall, start, set, sent) {
  const attempt = taking(wall, start, set, { ...sent, isAlone: false, mayBeHurried: true });
  const { look } = start;
  const tried = isDark(wall, attempt.look) ? attempt.look : { ...attempt.look, brightness: look.brightness };
  const turnsFadeRound = start.fades.brightness !== undefined && !isDark(wall, attempt.look);
  const showsInFade = isDark(wall, look) && (attempt.shots.at(-1).showsInFade || turnsFadeRound);
  const timing = { from: sent.sentAt, until: sent.until, showsInFade };
  const isUnseen = isDark(wall, look) && !showsInFade;
  let closed = isUnseen ? start : showing(attempt, { ...tried, pip: undefined }, timing);
  // It may have been tried in the place of the scene before it, which is then played after all.
  if (sent.mayGoFirst && start.earlier) closed = showing(closed, start.earlier, timing);
  const mayHaveLeftTake = look.mayHaveLeftTake || wall.hasTake;
  const previews = unique([look.preview ?? null, set.preview ?? null, (set.take && set.input) || null]);
  // A preset has moved the level, which is put back to wherever its fade had got to.
  const { brightness: fade } = start.fades;
  const isMoved = fade && presetIn(wall, set) !== undefined;
  const fades = isMoved ? { brightness: { ...fade, resumesFrom: fade.startsFrom } } : start.fades;
  // The end of a fade that it has cut short is written after its answer.
  const until = sent.until + (turnsFadeRound && fade.until >= sent.sentAt ? FINISHED_WITHIN_MS : 0);
  // A preset cannot be taken back, only adjusted.
  const presets = unique([look.preset ?? null, presetIn(wall, set) ?? look.preset ?? null]);
  return previews.flatMap((preview) =>
    presets.map((preset) =>
      showing(
        closed,
        { ...look, ...defined({ preset: preset ?? undefined }), preview: preview ?? undefined, mayHaveLeftTake },
        { ...timing, until, fades },
      ),
    ),
  );
}

const isBetween = (value, a, b) => value >= Math.min(a, b) && value <= Math.max(a, b);

/** The looks in which a message that was cut short may leave the wall: each part is the old one or the new one. */
function partLooks(wall, before, whole, set, sent, filmed) {
  const preset = withPreset(wall, before, set);
  const isAllowed = (key) =>
    [before, preset, whole].some((look) => look[key] === filmed[key]) ||
    (key === "pip" && (set.input ?? set.pipInput) !== undefined && (filmed.pip === undefined || wall.opensOldPip)) ||
    (LEVELS.includes(key) && set.transition && sent.mayStopInFade && isBetween(filmed[key], before[key], whole[key])) ||
    (LEVELS.includes(key) && sent.isInFade);
  const keys = ["input", "pip", "freeze", ...LEVELS, ...(wall.hasOwnBlackout ? ["isBlack"] : [])];
  const seen = Object.fromEntries(keys.filter(isAllowed).map((key) => [key, filmed[key]]));
  if (wall.blackHidesFreeze && filmed.isBlack) delete seen.freeze;
  const levels = defined({ brightness: seen.brightness || undefined, contrast: seen.contrast || undefined });
  // An LVP615 changes its mode before its PIP shows.
  const mayBeInPipMode = wall.hasTake && set.pipInput !== undefined;
  return [before, whole].flatMap((hidden) => {
    const look = { ...hidden, ...seen, mayHaveLeftTake: wall.hasTake, mayBeInPipMode };
    const onPreview = set.take && set.input ? [{ ...look, preview: set.input }] : [];
    return [
      look,
      { ...look, lit: { ...look.lit, ...levels } },
      { ...look, isBlack: seen.isBlack ?? false },
      ...onPreview,
    ];
  });
}

/** The histories of a message that trouble has cut short, or kept from the unit. */
function failing(wall, start, set, sent) {
  const whole = taking(wall, start, set, { ...sent, mayBeHurried: true });
  const tried = refusing(wall, start, set, sent)[0];
  // Of all such mixtures, only one that was filmed can be true: as the message ended, just before, or once the wall was restored.
  const frames = [
    ...wall.film.filter(({ at }, index) => at <= sent.endedAt || index === 0).slice(-2),
    wall.film.at(-1),
  ];
  const parts = unique(frames.map((frame) => ({ ...frame, at: undefined, isBoot: undefined }))).flatMap((frame) =>
    partLooks(wall, start.look, whole.look, set, sent, frame),
  );
  const looks = [start.look, whole.look, ...parts];
  const timing = { from: sent.sentAt, until: sent.until };
  const isRefused = refusal(wall, start.look, set) !== undefined;
  return unique(looks).map((look) => {
    // An earlier fade goes on if the message has not touched its level.
    const isFadeLeft = start.fades.brightness !== undefined && look.brightness === start.look.brightness;
    const shown = isRefused ? tried : whole;
    // A refusal that would have come behind the black does not stop the fade there.
    const fades = isFadeLeft ? start.fades : isDark(wall, look) && set.transition ? whole.fades : undefined;
    const settled = isRefused || isFadeLeft ? showing(shown, look, { ...timing, fades }) : shown;
    return { ...settled, look, aim: whole.look };
  });
}

/** The wall is given a whole look, from the time `from`. */
function restoring(wall, start, look, from) {
  const timing = { from, until: Infinity, fades: {} };
  let history = start;
  if (wall.rewritesInput && look.pip && !isDark(wall, look))
    history = showing(history, { ...look, pip: undefined }, timing);
  if (look.preset && !isDark(wall, look))
    history = showing(history, withPreset(wall, look, { [wall.presets.command]: look.preset }), timing);
  return showing(history, look, timing);
}

/** With `restore`, a unit that has missed a message gets it when it is back. What it refuses is left out alone. */
function following(wall, history, set) {
  const { look } = history;
  const played = absolutePart(set);
  if (Object.keys(played).length === 0 && set.freeze === undefined) return [history];
  const next = after(wall, look, played);
  // The unit may have come back, for an earlier message, before this one is taken in.
  const owing = (owed) => (history.returns > 0 ? restoring(wall, history, owed, 0) : { ...history, look: owed });
  const aim = after(wall, history.aim ?? look, { ...played, freeze: set.freeze });
  if (!refusal(wall, look, played)) return [{ ...owing(next), aim }];
  const inputs = unique([
    look.input,
    next.input,
    withPreset(wall, look, played).input,
    wall.returns.at(-1)?.boot?.input ?? look.input,
  ]);
  return inputs.flatMap((input) =>
    [look.pip, next.pip, undefined].map((pip) => ({ ...owing({ ...next, input, pip }), aim })),
  );
}

/** Whether the unit takes the message, refuses it, or may do either. */
function verdicts(wall, look, set) {
  const reason = refusal(wall, look, set);
  if (reason?.mayBeSkipped) return [undefined, reason];
  if (!reason && set.take && set.input === undefined && look.mayHaveLeftTake) return [undefined, {}];
  return !reason && look.mayBeInPipMode ? [undefined, {}] : [reason];
}

const ended = (histories, ...endings) => histories.map((history) => ({ ...history, endings }));

/**
 * Every history that may follow from one, by a message with the plain values `set`. `asked` still has its steps.
 * `sent` has the message's times, and what the test has done around it.
 */
function historiesAfter(wall, before, asked, set, sent) {
  const isBlackFirst = wall.holds && asked.blackout === true;
  const start = isBlackFirst ? goingBlackFirst(wall, before, set, sent) : before;
  const rest = isBlackFirst && !wall.hasOwnBlackout ? { ...set, transition: undefined } : set;
  const all = [];
  for (const reason of verdicts(wall, start.look, set)) {
    const isUnwritten = reason?.isForeseen && !sent.isDisturbed && !sent.mayBeStale;
    if (reason) all.push(...ended(isUnwritten ? [start] : refusing(wall, start, rest, sent), "refused", "superseded"));
    else if (!sent.isRefusedByAnother)
      all.push(...ended([taking(wall, start, rest, sent)], "confirmed", "sent", "superseded"));
  }
  if (sent.mayAnotherRefuse) all.push(...ended([start], "refused", "superseded"));
  if (sent.mayNotKnow && isRelative(asked)) all.push(...ended([before], "refused"));
  // What is not known cannot be put back.
  if ((sent.mayNotKnow || sent.mayLackReading) && refusal(wall, start.look, set))
    all.push(...ended(failing(wall, start, rest, sent), "refused"));
  // A unit that never answers a write refuses by silence.
  if (wall.quirk === "silent" && verdicts(wall, start.look, set).some(Boolean))
    all.push(...ended(failing(wall, start, rest, sent), "lost"));
  if (start.look.isBelievedBlack && set.freeze !== undefined && set.blackout === undefined) {
    // The black comes with the freeze, whose register it shares, and that is written last.
    const unfrozen = taking(wall, start, { ...rest, freeze: undefined }, sent);
    const ways = [start, unfrozen].map((each) => taking(wall, each, { ...rest, blackout: true }, sent));
    all.push(...ended(ways, "confirmed", "sent"));
  }
  if (start.look.mayThaw && set.blackout !== undefined && set.freeze === undefined)
    all.push(...ended([taking(wall, start, { ...rest, freeze: false }, sent)], "confirmed", "sent"));
  // Another message has taken its place, and that may have been lost.
  if (sent.mayLoseReplacement) all.push(...ended([start], "superseded"));
  if (!sent.isDisturbed) return all;

  if (sent.isIgnored) {
    const closed = passing(start, { pip: undefined }, sent);
    const taken = taking(wall, closed, { ...rest, input: undefined, take: undefined }, sent);
    const { brightness, contrast, isBlack, lit } = start.look;
    const relit = { ...taken.look, brightness, contrast, isBlack, lit };
    if (set.transition)
      all.push(...ended([showing(taken, relit, { from: sent.sentAt, until: sent.until, fades: {} })], "refused"));
    all.push(...ended(refusing(wall, start, rest, sent), "refused"));
    all.push(
      ...ended(failing(wall, start, rest, sent), "refused"),
      ...ended([taken], "confirmed", "sent", "refused", "superseded"),
    );
  }
  const cutShort = [...failing(wall, start, rest, sent), ...(isBlackFirst ? failing(wall, before, set, sent) : [])];
  all.push(...ended(cutShort, "sent", ...(sent.mayMeetStartingUnit ? ["refused"] : [])));
  const outage = wall.returns[start.returns];
  if (outage && sent.sentAt <= outage.leftAt && sent.endedAt >= outage.at) {
    // It began before the outage, and went on after it.
    const begun = { ...taking(wall, start, rest, { ...sent, mayBeHurried: true }), look: start.look };
    const resumed = historiesAfterReturn(wall, begun, outage)
      .map((each) => passing(each, { pip: set.pipInput ?? each.look.pip }, sent))
      .map((each) => passing(each, { input: set.input ?? each.look.input, pip: set.pipInput }, sent))
      .flatMap((each) => [each, { ...each, look: { ...each.look, lit: start.look.lit } }])
      .flatMap((each) => failing(wall, each, set, { ...sent, began: before.look }));
    all.push(...ended(resumed, "confirmed", "sent", "superseded", "lost", "refused"));
  }
  if (outage && sent.endedAt >= outage.at && sent.sentAt <= outage.leftAt) {
    // It was being written as the unit came back, and is finished before the look is restored.
    const begun = taking(wall, start, rest, { ...sent, mayBeHurried: true });
    const [found] = historiesAfterReturn(wall, begun, { ...outage, gets: "nothing" });
    const switched = passing(found, { input: set.input ?? found.look.input }, sent);
    const finished = taking(wall, switched, rest, { ...sent, mayBeHurried: true, began: start.look });
    const [{ look }] = historiesAfterReturn(wall, begun, outage);
    const restored = unique([look, after(wall, look, rest)]).map((each) =>
      // Its end adds to the look, which is then restored once more.
      restoring(wall, restoring(wall, finished, each, outage.at), each, outage.at),
    );
    if (outage.gets !== "nothing") all.push(...ended(restored, "confirmed", "sent", "superseded", "lost"));
  }
  if (sent.mayBeOwed) all.push(...ended(following(wall, start, set), "lost", "sent"));
  // Without `restore`, only its say on a held blackout follows.
  if (wall.holds && !wall.line.config.restore && typeof asked.blackout === "boolean") {
    const say = { blackout: set.blackout, ...(!wall.hasOwnBlackout && { brightness: set.brightness }) };
    all.push(
      ...ended(
        following(wall, start, say).map((each) => ({ ...each, isOwed: true })),
        "lost",
      ),
    );
  }
  // A level that cannot go to all, since one of them is held black, is owed to each of the others.
  if (sent.target === "addressZero" && wall.holds && set.brightness !== undefined)
    all.push(
      ...ended(
        following(wall, start, { brightness: set.brightness }).map((each) => ({ ...each, isOwed: true })),
        "sent",
      ),
    );
  if (sent.isOwed) {
    // A unit gets what the group has made of a step or toggle.
    const played = sent.isAgreed ? [set] : sent.target === "group" ? [set, asked] : [asked];
    all.push(...played.flatMap((each) => ended(following(wall, start, each), "lost", "superseded")));
    if (sent.mayBeDropped) all.push(...ended([start], "lost", "superseded"));
    if (!sent.mayHaveBegun) return all;
  }
  return [...all, ...ended(cutShort, "lost", "superseded")];
}

/** The histories once the wall is back from an outage, or back in our sight. */
function historiesAfterReturn(wall, history, outage) {
  const start = { ...history, returns: history.returns + 1, fades: {}, isOwed: false };
  const returned = historiesOnReturn(wall, start, outage);
  if (outage.gets === "look" || !(history.isOwed || history.fades.brightness?.until >= outage.leftAt)) return returned;
  // The end of a fade that was cut short, or a missed lift, is written whatever `restore` says.
  const { brightness, contrast, lit, isBlack, input, pip } = history.look;
  const levels = { brightness, contrast, lit, ...(!wall.hasOwnBlackout && { isBlack }) };
  const ends =
    history.isOwed && wall.hasOwnBlackout ? [{ isBlack }] : [levels, { brightness }, { ...levels, input, pip }];
  // A step that was waiting for the link may come first.
  const fade = history.fades.brightness;
  const timing = {
    from: outage.at,
    until: Infinity,
    fades: fade ? { brightness: { ...fade, resumesFrom: fade.startsFrom } } : {},
  };
  const finished = returned
    .map((each) => showing(each, each.look, timing))
    .flatMap((each) => ends.map((end) => restoring(wall, each, { ...each.look, ...end }, outage.at)));
  return history.isOwed ? finished : [...returned, ...finished];
}

function historiesOnReturn(wall, history, { at, boot, gets }) {
  const look = boot ? afterBoot(wall, history.look, boot, gets) : history.look;
  const booted = boot ? { ...history, shots: [...history.shots, { isBoot: true, look }] } : history;
  const isWritten = gets === "look" || (gets === "black" && look.isBlack);
  // A unit that cannot tell may have stayed black, and is not lit on a guess.
  const isBelievedBlack = wall.blackHidesFreeze && (history.look.isBlack || history.look.isBelievedBlack);
  // A held blackout waits for no reading, so it may go by the levels from before.
  const remembered = wall.holds && !wall.hasOwnBlackout ? [{ ...look, lit: history.look.lit }] : [];
  // Levels that cannot be read are written anew when a blackout is lifted.
  if (boot && wall.hasContrast && !wall.line.config.picturePage) remembered.push({ ...look, isBlack: true });
  // With `restore`, a lift that the unit misses after a restart brings the stored lit level: it may be dark.
  if (boot && wall.line.config.restore && !wall.holds && !wall.hasOwnBlackout)
    remembered.push({ ...look, isBlack: true, lit: history.look.lit });
  // The frame that a VX held cannot be vouched for, so its next blackout ends the freeze.
  const mayThaw = wall.blackHidesFreeze && look.freeze;
  if (!isWritten)
    return unique([{ ...look, isBelievedBlack, mayThaw }, ...remembered]).map((each) => ({ ...booted, look: each }));
  return [restoring(wall, booted, { ...look, mayThaw }, at)];
}

module.exports = { historiesAfter, historiesAfterReturn, openingOf };
