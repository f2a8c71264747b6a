import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { loadSerialPort, realPortPath } from "./serial";

export interface PortChoice {
  path: string;
  note: string;
}

async function filesIn(folder: string, pattern: RegExp): Promise<string[]> {
  const names = await readdir(folder).catch((): string[] => []);
  return names.filter((name) => pattern.test(name)).map((name) => join(folder, name));
}

/** The system's own list. It fails where udevadm is missing, as in most containers. */
async function systemPorts(): Promise<PortChoice[]> {
  try {
    const ports = await (await loadSerialPort()).list();
    return ports.map((port) => ({ path: port.path, note: port.manufacturer ?? "" }));
  } catch {
    return [];
  }
}

/** Each serial port once, under its by-id path where it has one, since that survives a replug. Those come first. */
export async function listPorts(deviceFolder = "/dev"): Promise<PortChoice[]> {
  const stable = await filesIn(join(deviceFolder, "serial", "by-id"), /./);
  const plain = await filesIn(deviceFolder, /^(tty(USB|ACM|AMA)|serial)\d+$/);
  const candidates = [
    ...stable.map((path) => ({ path, note: realPortPath(path) })),
    ...(await systemPorts()),
    ...plain.map((path) => ({ path, note: "" })),
  ];
  const byDevice = new Map<string, PortChoice>();
  for (const port of candidates) {
    const device = realPortPath(port.path);
    if (!byDevice.has(device)) byDevice.set(device, port);
  }
  return [...byDevice.values()];
}
