const assert = require("node:assert/strict");
const { pick } = require("./tools");

/** Strict assert, plus `has`: these keys of the object have these values. */
module.exports = Object.assign((...parameters) => assert(...parameters), assert, {
  has: (object, expected, message) => assert.deepEqual(pick(object, Object.keys(expected)), expected, message),
});
