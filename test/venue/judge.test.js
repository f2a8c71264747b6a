// The judge is shown true films with something wrong cut into them, and has to notice.
const assert = require("../support/assert");
const { play } = require("./play");

const at = (pause, what) => ({ pause, to: 0, what: what.recall ? what : { set: what } });
const CUES = [{ input: "Two" }, { input: "Three" }, { input: "Four" }];
const LVP = { model: "LVP615" };
const FADE = [at(0, { brightness: 90, transition: 1.5 })];

/** The film with some frames more, each a change to the one at `index`. It then goes on from that one. */
const withFlash =
  (index, ...changes) =>
  (film) => {
    const frame = film.at(index);
    return film.toSpliced(film.indexOf(frame) + 1, 0, ...changes.map((change) => ({ ...frame, ...change })), frame);
  };

/** The film's times, with these changes to its first frame. */
const retold =
  (...changes) =>
  (film) => [film[0], ...changes.map((change, index) => ({ ...film[0], ...change, at: film[index + 1].at }))];

const WRONG_FILMS = {
  "a wall that relights during a held blackout": [
    { ...LVP, holdBlackout: true },
    [at(0, { blackout: true }), at(700, { brightness: 40 })],
    withFlash(-1, { brightness: 40 }),
  ],
  "a held blackout that waits for its turn": [
    { ...LVP, holdBlackout: true },
    [at(0, { blackout: true, input: "Two" })],
    (film) => film.map((frame, index) => (index > 0 ? { ...frame, at: frame.at + 500 } : frame)),
  ],
  "cues out of order": [
    LVP,
    [
      at(0, { recall: "Cue 0" }),
      at(0, { brightness: 50 }),
      at(0, { recall: "Cue 1" }),
      at(0, { brightness: 50 }),
      at(0, { recall: "Cue 2" }),
    ],
    retold({ input: "Three" }, { input: "Two" }, { input: "Four" }),
  ],
  "a black flash that nobody asked for": [LVP, [at(0, { input: "Two" })], withFlash(-1, { brightness: 0 })],
  "a black flash on a unit with its own switch": [
    { model: "OVP-M2X" },
    [at(0, { input: "Two" })],
    withFlash(-1, { isBlack: true }),
  ],
  "a fade that goes 20, 90, 20, 90": [
    LVP,
    [at(0, { brightness: 20 }), at(150, { brightness: 90, transition: 1.5 })],
    withFlash(-1, { brightness: 20 }),
  ],
  "a fade that runs backwards": [
    LVP,
    FADE,
    (film) =>
      film.map((frame, index) => ({
        ...film.at(index > 0 && index < film.length - 1 ? -index - 1 : index),
        at: frame.at,
      })),
  ],
  "a fade that is a cut at its start": [LVP, FADE, retold({ brightness: 90 })],
  "a fade that is a cut at its end": [LVP, FADE, (film) => [film[0], film.at(-1)]],
  "a contrast flash": [{ model: "LBM808" }, [at(0, { brightness: 20 })], withFlash(-1, { contrast: 90 })],
  "a PIP that blinks off": [
    LVP,
    [at(0, { pipInput: 0 }), at(700, { brightness: 20 })],
    withFlash(-1, { pip: undefined }),
  ],
  "a switch that shows before the black": [
    LVP,
    [at(0, { input: "Two", blackout: true })],
    retold({ input: "Two" }, { input: "Two", brightness: 0 }),
  ],
  "a picture that comes before its message": [
    LVP,
    [at(700, { input: "Two" })],
    ([first, ...rest]) => [first, ...rest.map((frame) => ({ ...frame, at: first.at }))],
  ],
};

describe("the judge of the venue test", () => {
  for (const [title, [line, messages, edit]] of Object.entries(WRONG_FILMS)) {
    it(`rejects ${title}`, async () => {
      const show = {
        lines: [{ addresses: [1], ...line }],
        scenes: CUES,
        episodes: [{ trouble: { kind: "none" }, messages }],
      };
      await play(show);
      const beforeJudging = ({ walls: [wall] }) => (wall.film = edit(wall.film));
      await assert.rejects(play(show, { beforeJudging }), /wrong picture|never showed/);
    });
  }
});
