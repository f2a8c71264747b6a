const fc = require("fast-check");
const { hex } = require("../../dist/lib/protocol/hex");
const { encodeOvp, OvpDecoder } = require("../../dist/lib/protocol/ovp");
const { encodeThirteen, ThirteenDecoder } = require("../../dist/lib/protocol/thirteen");
const assert = require("../support/assert");
const { rig } = require("../support/rig");
const { bytes } = require("../support/tools");

const SEEDED = { seed: 615, numRuns: 300 };
const byte = fc.oneof(fc.integer({ min: 0, max: 255 }), fc.constantFrom(0xa5, 0xa6, 0x5a, 0x5b, 1, 2, 5, 8));
const bodies = (frames) => frames.map(({ body }) => [...body]);

function assertSurvivesEveryCut(newDecoder, stream, expected) {
  for (let cut = 0; cut <= stream.length; cut++) {
    const decoder = newDecoder();
    assert.deepEqual(
      bodies([...decoder.push(stream.subarray(0, cut)), ...decoder.push(stream.subarray(cut))]),
      expected,
    );
  }
  const decoder = newDecoder();
  assert.deepEqual(bodies([...stream].flatMap((each) => decoder.push(Buffer.of(each)))), expected);
}

describe("OVP framing", () => {
  const ACK = "10 F0 00 F1 10 00 08 00 00 B0 00 31";

  it("carries any payloads, cut at any byte", () => {
    fc.assert(
      fc.property(
        fc.array(fc.array(byte, { minLength: 1, maxLength: 20 }), { minLength: 1, maxLength: 3 }),
        (payloads) => assertSurvivesEveryCut(() => new OvpDecoder(), Buffer.concat(payloads.map(encodeOvp)), payloads),
      ),
      SEEDED,
    );
  });

  it("finds a frame after any junk", () => {
    fc.assert(
      fc.property(fc.array(byte), (junk) => {
        assert.equal(
          hex(new OvpDecoder().push(Buffer.concat([Buffer.from(junk), bytes(`A5 ${ACK} 88 5A`)])).at(-1).body),
          ACK,
        );
      }),
      SEEDED,
    );
  });

  it("escapes all four bytes, in the checksum too", () => {
    assert.equal(hex(encodeOvp([0xa5, 0xa6, 0x5a, 0x5b])), "A5 A5 A5 A6 02 A6 01 5B 02 5B 01 02 5A");
    assert.equal(hex(encodeOvp([0x50, 0x0a])), "A5 A5 A5 50 0A 5B 02 5A");
  });

  it("drops a wrong checksum and a broken escape", () => {
    assert.deepEqual(new OvpDecoder().push(bytes(`A5 ${ACK} 89 5A A5 01 A6 03 A7 5A A5 01 01 A6 5A`)), []);
  });

  it("drops a frame over 4 KiB, and holds no more than that", () => {
    const decoder = new OvpDecoder();
    assert.equal(decoder.push(encodeOvp(Array(4000).fill(1))).length, 1);
    assert.deepEqual(decoder.push(encodeOvp(Array(4097).fill(1))), []);
    decoder.push(Buffer.concat([Buffer.alloc(100000, 0xa5), Buffer.alloc(100000, 1)]));
    assert(decoder.escaped.length <= 4096);
    assert.equal(decoder.push(bytes(`A5 ${ACK} 88 5A`)).length, 1);
  });
});

describe("13-byte framing", () => {
  const BRIGHTNESS = "05 01 96 32 00 00 00 00 00 00 00 00";

  it("carries any payloads, cut at any byte, with either checksum", () => {
    const content = fc.array(byte, { minLength: 11, maxLength: 11 });
    fc.assert(
      fc.property(
        fc.constantFrom(5, 8),
        fc.constantFrom("xor", "fixed"),
        fc.array(content, { minLength: 1, maxLength: 3 }),
        (type, checksum, frames) => {
          const stream = Buffer.concat(
            frames.map(([address, ...rest]) => encodeThirteen(type, address, rest, checksum)),
          );
          assertSurvivesEveryCut(
            () => new ThirteenDecoder(type),
            stream,
            frames.map((frame) => [type, ...frame]),
          );
        },
      ),
      SEEDED,
    );
  });

  it("ends in the XOR, or in the type byte", () => {
    assert.equal(hex(encodeThirteen(5, 1, [0x96, 0x32])), `${BRIGHTNESS} A0`);
    assert.equal(hex(encodeThirteen(5, 1, [0x96, 0x32], "fixed")), `${BRIGHTNESS} 05`);
  });

  it("finds a frame after stray type bytes, and keeps less than a frame of junk", () => {
    const decoder = new ThirteenDecoder(5, (address) => address === 1);
    decoder.push(Buffer.alloc(100000, 0x05));
    assert(decoder.rest.length < 13);
    assert.deepEqual(
      decoder.push(bytes(`${BRIGHTNESS} A0`)).map(({ body }) => hex(body)),
      [BRIGHTNESS],
    );
  });

  it("drops a partial frame after a quiet gap", async () => {
    const { wait } = await rig("LBM808");
    const decoder = new ThirteenDecoder(5);
    // The next frame's type byte would pass for this one's checksum.
    decoder.push(bytes("05 01 96 10 00 00 00 00 00 00 00 00"));
    await wait(300);
    assert.deepEqual(
      decoder.push(bytes(`${BRIGHTNESS} A0`)).map(({ body }) => hex(body)),
      [BRIGHTNESS],
    );
  });
});
