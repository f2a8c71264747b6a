// Writes one file over and over until it is killed, and says which count is safe.
const { SafeFile } = require("../../dist/lib/storage/safe-file");

async function main(stem) {
  const file = new SafeFile(stem, { parse: ({ count }) => ({ count }) }, { report: console.error });
  for (let count = (file.read()?.count ?? 0) + 1; ; count++) {
    await file.write({ count, padding: "x".repeat(50000) });
    process.stdout.write(`${count}\n`);
  }
}

void main(process.argv[2]);
