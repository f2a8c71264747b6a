const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const { readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const fc = require("fast-check");
const { parseLooks } = require("../../dist/lib/processor/stored-looks");
const { readExported } = require("../../dist/lib/scenes/exchange-file");
const { FileStore } = require("../../dist/lib/scenes/file-store");
const { Folder } = require("../../dist/lib/storage/folder");
const assert = require("../support/assert");
const { afterTest } = require("../support/clean-up");
const { sleep, tempFolder, until } = require("../support/tools");

function open(path, id = "a") {
  const warnings = [];
  return {
    warnings,
    file: new Folder(path, (text) => warnings.push(text)).file("cues", id, ({ count }) => ({ count })),
  };
}

/** The next so many calls fail, as they do on Windows while a scanner holds the file. */
function holdUp(module, name, times) {
  const real = module[name];
  afterTest(() => (module[name] = real));
  module[name] = (path, ...rest) => {
    if (!/\.json/.test(path) || !fs.existsSync(path) || times-- <= 0) return real(path, ...rest);
    const error = Object.assign(new Error("EPERM: operation not permitted"), { code: "EPERM" });
    if (module === fs) throw error;
    return Promise.reject(error);
  };
}

describe("a file of the package's own", () => {
  it("keeps what was written while it was damaged, once it has been mended", async () => {
    const path = tempFolder();
    const main = join(path, "cues-a.json");
    await open(path).file.write({ count: 1 });
    const good = readFileSync(main, "utf8");
    writeFileSync(main, good.replace("{", "{,"));
    await open(path).file.write({ count: 2 });
    writeFileSync(main, good);
    const { file, warnings } = open(path);
    assert.deepEqual(file.read(), { count: 2 });
    assert.match(warnings.join(), /cues-a.json is older than .*cues-a.copy.json/);
    await file.write({ count: 3 });
    assert.deepEqual(readdirSync(path).sort(), ["cues-a.copy.json", "cues-a.json"]);
  });

  it("takes an edit by hand", async () => {
    const path = tempFolder();
    const main = join(path, "cues-a.json");
    await open(path).file.write({ count: 1 });
    writeFileSync(main, readFileSync(main, "utf8").replace('"count": 1', '"count": 7'));
    assert.deepEqual(open(path).file.read(), { count: 7 });
  });

  for (const times of [1, 6]) {
    it(`is written although ${times} renames fail`, async () => {
      const path = tempFolder();
      const { file } = open(path);
      await file.write({ count: 1 });
      holdUp(fs.promises, "rename", times);
      await file.write({ count: 2 });
      await until(() => open(path).file.read().count === 2 && !file.failure);
    });
  }

  it("is not taken for damaged when a read fails in passing", async () => {
    const path = tempFolder();
    await open(path).file.write({ count: 1 });
    holdUp(fs, "readFileSync", 2);
    holdUp(fs.promises, "readFile", 2);
    const { file, warnings } = open(path);
    assert.deepEqual(file.read(), { count: 1 });
    await file.write({ count: 2 });
    assert.deepEqual([warnings, readdirSync(path).length], [[], 2]);
  });

  it("is the old one or the new after a kill at any moment", async () => {
    const path = tempFolder();
    for (const ms of fc.sample(fc.integer({ min: 0, max: 40 }), { seed: 18, numRuns: 15 })) {
      const child = spawn(process.execPath, [join(__dirname, "writer.js"), join(path, "cues-a")]);
      let output = "";
      child.stdout.on("data", (chunk) => (output += chunk));
      await once(child.stdout, "data");
      await sleep(ms);
      child.kill("SIGKILL");
      await once(child, "close");
      const safe = Number(output.trim().split("\n").at(-1));
      const { file, warnings } = open(path);
      assert([safe, safe + 1].includes(file.read().count));
      assert.deepEqual(warnings, []);
    }
  });

  for (const [fault, text, cause] of [
    ["empty", "", /it is empty/],
    ["cut short", '{"version": 1, "cou', /it is damaged/],
    ["full of NUL bytes", "\0".repeat(4096), /it is damaged/],
    ["of a newer version", '{"version": 2}', /format version 2/],
  ]) {
    it(`that is ${fault} is reported once and left alone, and its copy is used`, async () => {
      const path = tempFolder();
      await open(path).file.write({ count: 1 });
      writeFileSync(join(path, "cues-a.json"), text);
      const { file, warnings } = open(path);
      assert.deepEqual(file.read(), { count: 1 });
      for (const count of [2, 3]) assert.equal(await file.write({ count }), undefined);
      assert.deepEqual([warnings.length, readFileSync(join(path, "cues-a.json"), "utf8")], [1, text]);
      assert.match(warnings[0], cause);
      writeFileSync(join(path, "cues-a.copy.json"), text);
      assert.deepEqual(open(path).file.read(), { count: 3 });
    });
  }

  it("is not written again with the same content", async () => {
    const path = tempFolder();
    await open(path).file.write({ count: 1 });
    const { ino } = statSync(join(path, "cues-a.json"));
    const { file } = open(path);
    await file.write(file.read());
    assert.equal(statSync(join(path, "cues-a.json")).ino, ino);
  });

  it("stays as it was on a full disk, and says why", async () => {
    const path = tempFolder();
    const { file } = open(path);
    await file.write({ count: 1 });
    symlinkSync("/dev/full", join(path, "cues-a.json.tmp"));
    assert.match(await file.write({ count: 2 }), /^the disk is full/);
    assert.deepEqual(open(path).file.read(), { count: 1 });
  });

  it("stays in its folder, whatever its node's id", async () => {
    const path = tempFolder();
    await open(path, "../x.y").file.write({ count: 1 });
    assert.deepEqual([readdirSync(path).length, new Folder(path).ids("cues")], [2, ["../x.y"]]);
  });
});

describe("a file of captured scenes", () => {
  const scene = (name, set) => ({ name, model: "LVP615", set });
  const noContext = () => ({ load: async () => undefined, save: async () => undefined });
  function start(path) {
    const warnings = [];
    return { warnings, store: new FileStore(new Folder(path, (text) => warnings.push(text)), "a", "unit", noContext) };
  }

  it("with a value that no message could have does not replace its good twin", async () => {
    const path = tempFolder();
    const main = join(path, "scenes-a.json");
    // An imported scene may use a label, which only its config node knows.
    const scenes = [scene("Day", { brightness: 80 }), scene("Talk", { input: "Lectern" })];
    await start(path).store.save({ scenes });
    const bad = readFileSync(main, "utf8").replace('"brightness": 80', '"brightness": 800');
    writeFileSync(main, bad);
    const { store, warnings } = start(path);
    assert.deepEqual((await store.load()).scenes, scenes);
    await store.save({ scenes: [...scenes, scene("New", { brightness: 2 })] });
    assert.deepEqual([readFileSync(main, "utf8"), warnings.length], [bad, 1]);
    assert.match(warnings[0], /Scene "Day": brightness: got 800/);
    assert.equal((await start(path).store.load()).scenes.length, 3);
  });

  it("is waited for while both copies are held", async () => {
    const path = tempFolder();
    await start(path).store.save({ scenes: [scene("Day", { brightness: 80 })] });
    holdUp(fs, "readFileSync", 8);
    assert.equal((await start(path).store.load()).scenes.length, 1);
  });
});

describe("a stored look", () => {
  const stored = (look) => ({
    model: "LVP615",
    place: "simulator",
    units: { 1: { look, isBlack: false, levels: {} } },
  });

  it("is checked like a message, and holds nothing but a look", () => {
    assert.deepEqual(parseLooks(stored({ input: "dvi", brightness: "50%" })).units[1].look, {
      input: "DVI",
      brightness: "50%",
    });
    for (const look of [
      { brightness: 900 },
      { brightness: "+2" },
      { raw: "30" },
      { resolution: "custom" },
      { volume: 1 },
      [],
    ])
      assert.throws(() => parseLooks(stored(look)), { code: "INVALID" }, JSON.stringify(look));
  });
});

describe("a file of exported scenes", () => {
  const scenes = [{ name: "安可", model: "LVP615", set: { input: "DP" } }];
  const text = JSON.stringify({ version: 1, scenes }, null, 2);

  it("is read as Windows may have saved it", () => {
    const windows = `\uFEFF${text.replaceAll("\n", "\r\n")}`;
    for (const bytes of [Buffer.from(windows), Buffer.from(windows, "utf16le")])
      assert.deepEqual(readExported(bytes), scenes);
  });

  it("is refused with the cause", () => {
    for (const [content, cause] of [
      ["", /empty/],
      [text.slice(0, 30), /cut short/],
      ["name;input", /not JSON/],
      ['[{"type": "tab"}]', /Node-RED flow/],
      ['{"created": 1}', /holds no scenes/],
      [JSON.stringify({ version: 2, scenes }), /format version 2/],
      [JSON.stringify({ version: 1, scenes: [...scenes, { name: "x" }] }), /Scene 2 .* damaged/],
      [JSON.stringify({ version: 1, scenes: [...scenes, ...scenes] }), /twice/],
      [Buffer.from(text.replace("安可", "Café"), "latin1"), /UTF-8/],
    ])
      assert.throws(() => readExported(Buffer.from(content)), cause);
  });
});
