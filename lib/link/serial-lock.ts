import { readFile, stat } from "node:fs/promises";

/**
 * Whether a program has locked a port, as far as Linux shows it. Opening a port sets its speed before it tries the
 * lock, and so would disturb the port's owner.
 */
export async function isLocked(path: string): Promise<boolean> {
  try {
    const [{ dev, ino }, locks] = await Promise.all([stat(path, { bigint: true }), readFile("/proc/locks", "utf8")]);
    const major = (dev >> 8n) & 0xfffn;
    const minor = (dev & 0xffn) | ((dev >> 12n) & 0xfff00n);
    const file = `${[major, minor].map((part) => part.toString(16).padStart(2, "0")).join(":")}:${ino}`;
    return locks.split("\n").some((line) => line.includes(" FLOCK ") && line.includes(` ${file} `));
  } catch {
    return false;
  }
}
