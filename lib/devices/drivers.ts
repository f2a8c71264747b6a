import type { Device, Model } from "./device";
import { ofFamily } from "./family-files";

export const deviceOf = (model: Model): Device => ofFamily<{ device: Device }>(model, __dirname, "driver").device;
