const { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { Folder } = require("../../dist/lib/storage/folder");
const assert = require("../support/assert");
const { tempFolder } = require("../support/tools");

const folderAt = (path, ban) => new Folder(path, assert.fail, ban);

async function linesOf(log) {
  const lines = [];
  for await (const batch of log.batches()) lines.unshift(...batch);
  return lines;
}

describe("a line log", () => {
  it("appends, and loses only the line that was torn", async () => {
    const path = tempFolder();
    const first = folderAt(path).lineLog("a");
    first.add("one");
    await first.flush();
    const file = join(path, "history-a.1.jsonl");
    const { ino } = statSync(file);
    appendFileSync(file, "tw\0\0");
    const second = folderAt(path).lineLog("a");
    second.add("three");
    assert.deepEqual(await linesOf(second), ["one", "tw\0\0", "three"]);
    await second.flush();
    assert.deepEqual([readFileSync(file, "utf8"), statSync(file).ino], ["one\ntw\0\0\nthree\n", ino]);
  });

  it("keeps 128 files, drops the oldest, and leaves another node's alone", async () => {
    const path = tempFolder();
    writeFileSync(join(path, "history-ab.1.jsonl"), "other\n");
    for (let number = 1; number <= 128; number++) writeFileSync(join(path, `history-a.${number}.jsonl`), `${number}\n`);
    const log = folderAt(path).lineLog("a");
    for (const line of ["x".repeat(256 * 1024), "last"]) {
      log.add(line);
      await log.flush();
    }
    const lines = await linesOf(log);
    assert.deepEqual([readdirSync(path).length, lines[0], lines.at(-1)], [129, "2", "last"]);
  });

  it("keeps its lines while the disk fails, says why, and writes each once when it is mended", async () => {
    const path = join(tempFolder(), "blocked");
    writeFileSync(path, "");
    const folder = folderAt(path);
    const failures = [];
    folder.watch(() => failures.push(folder.failure !== undefined));
    const log = folder.lineLog("a");
    for (const line of ["one", "two"]) {
      log.add(line);
      await log.flush();
    }
    assert.deepEqual(await linesOf(log), ["one", "two"]);
    rmSync(path);
    await log.flush();
    assert.deepEqual(
      [await linesOf(folderAt(path).lineLog("a")), failures],
      [
        ["one", "two"],
        [true, false],
      ],
    );
  });

  it("keeps only the newest lines, and writes none, where writing is banned", async () => {
    const path = join(tempFolder(), "banned");
    const log = folderAt(path, "readOnly").lineLog("a");
    for (let count = 1; count <= 20000; count++) log.add(String(count));
    await log.flush();
    const lines = await linesOf(log);
    assert.deepEqual([lines.length <= 4000, lines.at(-1), existsSync(path)], [true, "20000", false]);
  });
});
