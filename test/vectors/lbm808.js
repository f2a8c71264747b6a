// Worked out from the vendor document: a message, sent after the one in `after`, and the frames that it must put on the wire.
exports.COMMANDS = [
  { send: { input: "CVBS" }, frames: ["08 01 80 00 00 00 00 00 00 00 00 00 89"] },
  { send: { input: "VGA" }, frames: ["08 01 80 05 00 00 00 00 00 00 00 00 8C"] },
  { send: { input: "HDMI" }, frames: ["08 01 80 08 00 00 00 00 00 00 00 00 81"] },
  { send: { input: "SDI" }, frames: ["08 01 80 09 00 00 00 00 00 00 00 00 80"] },
  { send: { pip: "off" }, frames: ["08 01 81 00 00 00 00 00 00 00 00 00 88"] },
  { send: { pip: "pip" }, frames: ["08 01 81 02 00 00 00 00 00 00 00 00 8A"] },
  { send: { pip: "pop" }, frames: ["08 01 81 03 00 00 00 00 00 00 00 00 8B"] },
  {
    after: { pip: "off" },
    send: { pipInput: "SDI" },
    frames: ["08 01 81 02 00 00 00 00 00 00 00 00 8A", "08 01 82 09 00 00 00 00 00 00 00 00 82"],
  },
  { after: { input: "VGA" }, send: { vgaAuto: "main" }, frames: ["08 01 83 00 00 00 00 00 00 00 00 00 8A"] },
  { after: { pipInput: "VGA" }, send: { vgaAuto: "sub" }, frames: ["08 01 83 01 00 00 00 00 00 00 00 00 8B"] },
  { send: { brightness: 100 }, frames: ["08 01 84 64 00 00 00 00 00 00 00 00 E9"] },
  { send: { contrast: 1 }, frames: ["08 01 85 01 00 00 00 00 00 00 00 00 8D"] },
  { send: { saturation: 50 }, frames: ["08 01 86 32 00 00 00 00 00 00 00 00 BD"] },
  { send: { sharpness: "sharp" }, frames: ["08 01 87 01 00 00 00 00 00 00 00 00 8F"] },
  { send: { aspect: "4:3" }, frames: ["08 01 88 01 00 00 00 00 00 00 00 00 80"] },
  { send: { backlight: 80 }, frames: ["08 01 89 50 00 00 00 00 00 00 00 00 D0"] },
  { send: { pipPosition: "bottom-right" }, frames: ["08 01 8A 00 00 00 00 00 00 00 00 00 83"] },
  { send: { pipPosition: 3 }, frames: ["08 01 8A 03 00 00 00 00 00 00 00 00 80"] },
  {
    send: { blackout: true },
    frames: ["08 01 84 00 00 00 00 00 00 00 00 00 8D", "08 01 85 00 00 00 00 00 00 00 00 00 8C"],
  },
  { send: { read: 0 }, frames: ["08 01 FE 00 00 00 00 00 00 00 00 00 F7"] },
  { send: { raw: "05 21" }, frames: ["08 01 85 21 00 00 00 00 00 00 00 00 AD"] },
];

exports.PICTURE_REPLY = "08 01 FE 0A 14 1E 01 01 64 00 00 00 93";
