// Each row is a message and the frames that it must put on the wire.

/** The requests that the vendor document prints. */
exports.PRINTED = [
  [{ input: "DP1" }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 15 00 00 5D 5A"],
  [{ input: "DP2" }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 15 01 00 5C 5A"],
  [{ input: "HDMI1" }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 15 02 00 5F 5A"],
  [{ input: "HDMI2" }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 15 03 00 5E 5A"],
  [{ input: "DVI1" }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 15 04 00 59 5A"],
  [{ input: "EXT" }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 15 05 00 58 5A"],
  [{ input: "VGA" }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 15 06 00 5B 01 5A"],
  [{ input: "CVBS" }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 15 07 00 5B 02 5A"],
  [{ input: "USB" }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 15 09 00 54 5A"],
  [{ input2: "DP1" }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 1D 00 00 55 5A"],
  [{ input2: "DP2" }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 1D 01 00 54 5A"],
  [{ input2: "HDMI1" }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 1D 02 00 57 5A"],
  [{ input2: "HDMI2" }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 1D 03 00 56 5A"],
  [{ input2: "DVI1" }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 1D 04 00 51 5A"],
  [{ input2: "EXT" }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 1D 05 00 50 5A"],
  [{ input2: "VGA" }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 1D 06 00 53 5A"],
  [{ input2: "CVBS" }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 1D 07 00 52 5A"],
  [{ input2: "USB" }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 1D 09 00 5C 5A"],
  [{ userMode: 1 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 36 00 00 7E 5A"],
  [{ userMode: 2 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 36 01 00 7F 5A"],
  [{ userMode: 3 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 36 02 00 7C 5A"],
  [{ userMode: 4 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 36 03 00 7D 5A"],
  [{ userMode: 5 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 36 04 00 7A 5A"],
  [{ userMode: 6 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 36 05 00 7B 5A"],
  [{ userMode: 7 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 36 06 00 78 5A"],
  [{ userMode: 8 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 36 07 00 79 5A"],
  [{ userMode: 9 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 36 10 00 6E 5A"],
  [{ userMode: 10 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 36 11 00 6F 5A"],
  [{ userMode: 11 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 36 12 00 6C 5A"],
  [{ userMode: 12 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 36 13 00 6D 5A"],
  [{ userMode: 13 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 36 14 00 6A 5A"],
  [{ userMode: 14 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 36 15 00 6B 5A"],
  [{ userMode: 15 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 36 16 00 68 5A"],
  [{ userMode: 16 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 36 17 00 69 5A"],
  [{ brightness: 100 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 06 64 00 2A 5A"],
  [{ brightness: 50 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 06 32 00 7C 5A"],
  // Printed with register 36, which would recall a user mode; its checksum belongs to 06.
  [{ brightness: 1 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 06 01 00 4F 5A"],
  [{ mute: false }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 5D 01 00 14 5A"],
  [{ mute: true }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 5D 00 00 15 5A"],
  [
    { volume: 100 },
    "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 5D 01 00 14 5A",
    "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 5E 64 00 72 5A",
  ],
  [
    { volume: 50 },
    "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 5D 01 00 14 5A",
    "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 5E 32 00 24 5A",
  ],
  [
    { volume: 1 },
    "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 5D 01 00 14 5A",
    "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 5E 01 00 17 5A",
  ],
  [{ blackout: false }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 3C 01 00 75 5A"],
  [{ blackout: true }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 3C 00 00 74 5A"],
  [
    { color: { red: 50 } },
    "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 0A 00 00 42 5A",
    "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 0B 32 00 71 5A",
  ],
  [
    { color: { green: 50 } },
    "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 0A 00 00 42 5A",
    "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 0C 32 00 76 5A",
  ],
  [
    { color: { blue: 50 } },
    "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 0A 00 00 42 5A",
    "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 0D 32 00 77 5A",
  ],
];

/** Worked out from the document's rules. */
exports.DERIVED = [
  [{ saveUserMode: 1 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 36 FF 01 80 5A"],
  [{ saveUserMode: 8 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 36 FF 80 01 5A"],
  [{ clearUserMode: 1 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 36 FF FE 7F 5A"],
  [{ saveUserMode: 9 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 35 01 00 7C 5A"],
  [{ clearUserMode: 16 }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 35 7F 00 02 5A"],
  [
    {
      writeRegisters: [
        { address: 6, value: 50 },
        { address: 60, value: 1 },
      ],
    },
    "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 31 C0 06 32 00 3C 01 00 41 5A",
  ],
  [{ readRegisters: { address: 11, count: 3 } }, "A5 A5 A5 00 F1 10 F0 10 00 08 00 00 B0 36 0B 03 00 87 5A"],
];
