const { placeAfterEdit } = require("../../dist/lib/scenes/cue-place");
const assert = require("../support/assert");

describe("the place in a cue list that has been edited", () => {
  for (const [what, live, now, place] of [
    ["the live cue is renamed", "c", "abXde", "X"],
    ["it and its neighbours are renamed", "c", "aWXYe", "X"],
    ["all are renamed", "c", "VWXYZ", "X"],
    ["the first is renamed", "a", "Xbcde", "X"],
    ["the last is renamed", "e", "abcdX", "X"],
    ["it is deleted", "c", "abde", "b"],
    ["it and the one before are deleted", "c", "ade", "a"],
    ["the first is deleted", "a", "bcde", undefined],
    ["one is added before it", "c", "aXbcde", "c"],
    ["it is renamed, and an earlier one deleted", "c", "bXde", "X"],
    ["it is moved", "c", "cabde", "c"],
  ])
    it(`is kept when ${what}`, () => assert.equal(placeAfterEdit(live, [..."abcde"], [...now]), place));
});
