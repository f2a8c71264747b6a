import type { Device, Model } from "./device";
import { lbm808 } from "./lbm808/driver";
import { lvp615 } from "./lvp615/driver";
import { ovp } from "./ovp/driver";

const DEVICES: Readonly<Record<string, Device>> = { OVP: ovp, LVP615: lvp615, LBM808: lbm808 };

export function deviceOf(model: Model): Device {
  const device = DEVICES[model.family];
  if (!device) throw new Error(`No driver is registered for the family ${model.family}.`);
  return device;
}
