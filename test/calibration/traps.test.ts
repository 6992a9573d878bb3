import { averageSpectra } from "../../src/spectrum/averaging/average";
import { assertClose, assertUserError } from "../support/assertions";
import { PEAK_K, SOURCE, blankChannels, openDataSet, peakOf, sessionOn, simulatedFile } from "../support/observations";

const open = (procedures, setup) => openDataSet(simulatedFile(procedures, setup));
const without = (isDropped) => (row) => (isDropped(row) ? [] : row);
const blanking = (isBlank) => (row) => void (isBlank(row) && row.data.fill(NaN));

describe("trap 2: a repeated scan number", () => {
  const edit = (row) => {
    if (row.scan_number <= 2) return;
    row.scan_number -= 2;
    row.mean_tcal *= 2;
  };

  test("the first is taken, with a warning, unless one is chosen; each has its own partner", () => {
    const { data, warnings } = open(["OnOff", "OnOff"], { edit });
    assertClose(data.getps({ scan: 2, instance: 1 }).timeaverage().tsys, 40, 1e-4);
    const { timestamp } = data.getrec(24);
    assertClose(data.getps({ timestamp }).timeaverage().tsys, 40, 1e-4);
    expect(warnings).toEqual([]);
    assertClose(data.getps({ scan: 1 }).timeaverage().tsys, 20, 1e-4);
    expect(warnings).toEqual([expect.stringMatching(/Scan 1 occurs 2 times; the first/)]);
    assertUserError(() => data.getps({ scan: 1, instance: 2 }), /no instance 2.*0, 1/);
  });
});

describe("trap 2: a repeated load or reference scan is the one of the same run of scans", () => {
  // Counting restarts after scan 4, and the gain is then doubled.
  const edit = (row) =>
    row.scan_number > 4 ? row.with({ scan_number: row.scan_number - 4, data: row.data.map((c) => 2 * c) }) : row;
  const SCANS = ["Vane", "OnOff"];

  test.each([
    ["a vane before", [...SCANS, ...SCANS], "getps", { scan: 3, vane: 1, tcal: 280 }],
    ["a vane after", [...SCANS, ...SCANS].toReversed(), "getps", { scan: 1, vane: 3, tcal: 280 }],
    ["a map's reference", [...SCANS, ...SCANS], "getmap", { scan: 3, ref: 4, tsys: 20 }],
  ])("%s", (_, procedures, call, options) => {
    for (const instance of [0, 1]) {
      const { data, warnings } = open(procedures, { edit, tcalK: 0 });
      assertClose(peakOf(data[call]({ ...options, instance }).timeaverage()), PEAK_K, 1e-3);
      expect(warnings).toEqual([expect.stringMatching(/occurs 2 times; that of 2024_02_10_05:0/)]);
    }
  });
});

describe("trap 7: an aborted pair", () => {
  const edit = without((row) => row.scan_number === 2);

  test("alone it is an error that suggests getsigref", () => {
    assertUserError(() => open(["OnOff", "OnOff"], { edit }).data.getps({ scan: 1 }), /no partner.*getsigref/);
  });

  test("in a list it is skipped with one warning", () => {
    const { data, warnings } = open(["OnOff", "OffOn"], { edit });
    expect([...data.getps({ scan: [1, 3, 4] })].map(({ scan }) => scan)).toEqual([4]);
    expect(warnings).toEqual([expect.stringMatching(/Scan 1 has no partner/)]);
  });

  test("it does not borrow the next number from the next pair", () => {
    const renumber = (row) => (row.scan_number === 2 ? [] : void (row.scan_number > 2 && row.scan_number--));
    assertUserError(() => open(["OnOff", "OnOff"], { edit: renumber }).data.getps({ scan: 1 }), /no partner/);
  });

  test("it does not borrow from a later pair with the same numbers", () => {
    const restart = (row) => (row.scan_number === 2 ? [] : void (row.scan_number > 2 && (row.scan_number -= 2)));
    const { data } = open(["OnOff", "OnOff"], { edit: restart });
    assertUserError(() => data.getps({ scan: 1, instance: 0 }), /no partner/);
    assertClose(peakOf(data.getps({ scan: 1, instance: 1 }).timeaverage()), PEAK_K, 1e-4);
  });
});

describe("trap 8: integrations that do not match up", () => {
  const cases = [
    { name: "a short reference", drop: (row) => row.scan_number === 2 && row.integration > 2, left: [0, 1, 2] },
    { name: "a short signal", drop: (row) => row.scan_number === 1 && row.integration === 4, left: [0, 1, 2, 3] },
    {
      name: "a missing phase",
      drop: (row) => row.scan_number === 2 && row.integration === 1 && row.cal_state,
      left: [0, 2, 3, 4],
    },
  ];
  for (const { name, drop, left } of cases) {
    test(name, () => {
      // The gain doubles with each integration, so that pairing them wrongly would show.
      const edit = (row) =>
        drop(row) ? [] : row.with({ data: row.data.map((counts) => counts * 2 ** row.integration) });
      const { data, warnings } = open([{ mode: "OnOff", integrations: 5 }], { edit });
      const block = data.getps({ scan: 1 });
      expect([...block.integrations()].map(({ integration }) => integration)).toEqual(left);
      const mean = block.timeaverage();
      assertClose([peakOf(mean), mean.exposure], [PEAK_K, left.length], 1e-4);
      expect(warnings).toEqual([expect.stringContaining(`dropped ${5 - left.length} of 5 integrations`)]);
    });
  }

  test.each([
    ["getps", "OnOff", 1],
    ["getps", "OnOff", 2],
    ["getnod", "Nod", 1],
  ])("%s refuses a %s whose scan %d has lost a state of the diode", (call, procedure, scan) => {
    const { data } = open([procedure], { edit: without((row) => row.scan_number === scan && row.cal_state) });
    assertUserError(() => data[call]({ scan: 1, tsys: 20 }), new RegExp(`Scan ${scan} has only one state`));
  });

  test("getsigref takes such a scan as it is, and warns of the offset", () => {
    const { data, warnings } = open(["OnOff"], { edit: without((row) => row.scan_number === 1 && row.cal_state) });
    assertClose(peakOf(data.getsigref({ scan: 1, ref: 2 }).timeaverage()), PEAK_K - 1.5 / 2, 1e-4);
    expect(warnings).toEqual([expect.stringMatching(/off by half of Tcal/)]);
  });

  test("gettp goes on with the tuning that is complete", () => {
    const edit = without((row) => row.sig_state === 0 && row.cal_state);
    const { data, warnings } = open([{ mode: "FSwitch", throwHz: 2e6 }], { edit });
    expect(data.gettp({ scan: 1 }).timeaverage()).toMatchObject({ sig_state: 1, exposure: 3 });
    expect(warnings).toEqual([expect.stringMatching(/sig_state=0 lacks a state/)]);
  });

  test("getsigref averages a reference of another length, and says so", () => {
    const { data, warnings } = open([
      { mode: "Track", integrations: 4 },
      { mode: "Off", integrations: 2 },
    ]);
    const mean = data.getsigref({ scan: 1, ref: 2 }).timeaverage();
    assertClose([peakOf(mean), mean.exposure], [PEAK_K, (8 * 4) / (8 + 4)], 1e-4);
    expect(warnings).toEqual([expect.stringMatching(/reference was averaged/)]);
  });
});

describe("trap 9: a blank integration", () => {
  const cases = [1, 2].flatMap((scan) => [0, 1].map((cal) => ({ scan, cal })));
  test.each(cases)(
    "in scan $scan, diode state $cal, adds nothing, and spares the other polarization",
    ({ scan, cal }) => {
      const edit = blanking(
        (row) =>
          row.scan_number === scan && row.cal_state === cal && row.integration === 0 && row.polarization_num === 0,
      );
      const { procs, g, takeOutput } = sessionOn(simulatedFile(["OnOff"], { edit }));
      procs.getps(1);
      expect(takeOutput()).toMatch(/^Blanked spectra: ignored 1 integrations\nScan: +1 /);
      assertClose([peakOf(g.s[0]), g.s[0].tsys, g.s[0].exposure, g.s[0].integration], [PEAK_K, 20, 2, 1], 1e-4);
      procs.getps(1, { plnum: 1, eqweight: true });
      expect(g.s[0].exposure).toBe(3);
    },
  );

  test.each([false, true])("if nothing is left it says so, with status 0 (eqweight %s)", (eqweight) => {
    const { procs, g, warnings } = sessionOn(
      simulatedFile(["OnOff"], { edit: blanking((row) => row.scan_number === 2) }),
    );
    expect(procs.getps(1, { eqweight }).status).toBe(0);
    expect(warnings).toEqual([expect.stringMatching(/wholly blank/)]);
    expect(blankChannels(g.s[0])).toHaveLength(1024);
  });

  test("a nod goes on with the beam that is left", () => {
    const edit = blanking((row) => row.feed_num === 0 && row.integration === 2);
    const { procs, g, takeOutput } = sessionOn(simulatedFile(["Nod"], { edit }));
    procs.getnod(1);
    expect(takeOutput()).toMatch(/^Blanked spectra: ignored 1 feed in 1 integrations\n/);
    assertClose([peakOf(g.s[0]), g.s[0].exposure], [PEAK_K, 5], 1e-4);
  });

  test("a blank scan in a list costs only itself", () => {
    const { data } = open(["OnOff", "OnOff", "OnOff"], { edit: blanking((row) => row.scan_number === 1) });
    const mean = data.getps({ scan: [1, 3, 5] }).timeaverage();
    assertClose([peakOf(mean), mean.exposure, mean.scan_number], [PEAK_K, 6, 3], 1e-4);
  });
});

describe("trap 10: the noise diode never fired", () => {
  test("gettp returns counts, and warns that Tsys is unknown", () => {
    const { data, warnings } = open(["Off"], { tcalK: 0, bandpass: false });
    const mean = data.gettp({ scan: 1 }).timeaverage();
    expect([mean.units, mean.data[0], mean.exposure]).toEqual(["Counts", 20e6, 6]);
    expect(warnings).toEqual([expect.stringMatching(/Tsys is unknown/)]);
  });

  test("so it does when both states are recorded, but are the same", () => {
    const { data, warnings } = open(["Off"], { edit: (row) => void row.data.fill(7) });
    expect(data.gettp({ scan: 1 }).timeaverage().data[0]).toBe(7);
    expect(warnings).toEqual([expect.stringMatching(/adds no power, so Tsys is unknown/)]);
  });

  test("and when the step between them is no more than their noise", () => {
    // 23 MHz for 1 s leaves 3.3e-4 of the level in a difference.
    const { data, warnings } = open(["Off"], { edit: (row) => void row.data.fill(row.cal_state ? 1.0005 : 1) });
    data.gettp({ scan: 1 }).timeaverage();
    expect(warnings).toEqual([expect.stringMatching(/adds no power/)]);
  });

  test("a source that drowns the diode does no harm, since Tsys is the reference's", () => {
    const { data, warnings } = open([{ mode: "OnOff", source: { ...SOURCE, lines: [], continuumK: 20_000 } }]);
    assertClose(peakOf(data.getps({ scan: 1 }).timeaverage()) / 20_000, 1, 1e-4);
    expect(warnings).toEqual([]);
  });

  test.each([
    ["getps", "OnOff"],
    ["getfs", { mode: "FSwitch", throwHz: 2e6 }],
    ["getnod", "Nod"],
    ["subbeamnod", { mode: "SubBeamNod", integrations: 8 }],
  ])("%s asks for a system temperature", (call, procedure) => {
    assertUserError(() => open([procedure], { tcalK: 0 }).data[call]({ scan: 1 }), /no noise diode.*tsys=.*vane=/);
  });

  test("getsigref gives the bare ratio, which does not pass for kelvins", () => {
    const { data, warnings } = open(["OnOff"], { tcalK: 0 });
    const ratio = data.getsigref({ scan: 1, ref: 2 }).timeaverage();
    assertClose(peakOf(ratio), PEAK_K / 20, 1e-6);
    expect(ratio.units).toBe("");
    expect(warnings).toEqual([expect.stringMatching(/not kelvins/)]);
    assertUserError(() => data.getsigref({ scan: 1, ref: 2, units: "Jy" }), /no noise diode/);
  });
});

describe("trap 11: the exposure of a difference", () => {
  // Integrations last 2 s, and scans 6 s.
  const cases = [
    { name: "getps", call: "getps", procedures: ["OnOff"], exposureS: 3 },
    { name: "a smoothed reference", call: "getps", procedures: ["OnOff"], options: { smthoff: 3 }, exposureS: 4.5 },
    {
      name: "a shared reference counts once",
      call: "getsigref",
      procedures: ["OnOff"],
      options: { ref: 2, avgref: true },
      exposureS: 3,
    },
    {
      name: "one integration of it",
      call: "getsigref",
      procedures: ["OnOff"],
      options: { ref: 2, avgref: true, intnum: 1 },
      exposureS: 1.5,
    },
    { name: "both beams of a nod", call: "getnod", procedures: ["Nod"], exposureS: 6 },
    { name: "both phases of a fold", call: "getfs", procedures: [{ mode: "FSwitch", throwHz: 2e6 }], exposureS: 3 },
    {
      name: "a sub-beam nod without its moves",
      call: "subbeamnod",
      procedures: [{ mode: "SubBeamNod", integrations: 8 }],
      exposureS: 3,
    },
  ];
  test.each(cases)("$name", ({ call, procedures, options, exposureS }) => {
    assertClose(
      open(procedures)
        .data[call]({ scan: 1, ...options })
        .timeaverage().exposure,
      exposureS,
      1e-12,
    );
  });
});

describe("trap 12: folding with blanks and a fractional throw", () => {
  const CHANNEL_HZ = -23_437_500 / 1024;
  const procedure = { mode: "FSwitch", throwHz: 100.3 * CHANNEL_HZ, integrations: 6 };
  const edit = (row) => void (row.data[300] = NaN);
  const cases = [
    { name: "the mask moves with the data", options: {}, blanks: [300, 400, 401] },
    { name: "nomask fills each from the other phase", options: { nomask: true }, blanks: [] },
    { name: "blankinterp bridges them", options: { blankinterp: true }, blanks: [] },
  ];

  test.each(cases)("$name, and leaves no spike", ({ options, blanks }) => {
    const folded = open([procedure], { edit })
      .data.getfs({ scan: 1, ...options })
      .timeaverage();
    expect(blankChannels(folded)).toEqual(blanks);
    expect(folded.data.subarray(0, 395).filter((taK) => Math.abs(taK) > 1e-3)).toHaveLength(0);
    assertClose(peakOf(folded) / PEAK_K, 1, 0.02); // The Welch window costs a line of four channels 1.5%.
  });

  test.each(cases)("summing before the shift equals folding each integration ($name)", ({ options }) => {
    const varied = (row) => {
      row.data[300] = NaN;
      if (row.integration === 2 || row.integration === 3) row.data.fill(NaN, 700, 710);
      if (row.sig_state === 0) row.mean_tcal *= 1 + row.integration / 4;
      if (row.sig_state === 0 && row.integration === 5) row.reference_frequency += 0.4 * CHANNEL_HZ;
    };
    const block = open([procedure], { edit: varied, noise: true }).data.getfs({ scan: 1, units: "Jy", ...options });
    const [quick, slow] = [block.timeaverage(), averageSpectra(block.integrations())];
    assertClose(quick.data, slow.data, 1e-6);
    assertClose([quick.tsys, quick.exposure, quick.duration], [slow.tsys, slow.exposure, slow.duration], 1e-12);
  });
});

describe("trap 17: averaging scans whose axes differ", () => {
  const retune = (row) => {
    if (row.scan_number <= 2) return;
    row.data = row.data.map((_, i) => row.data[(i + 10) % 1024]);
    row.reference_channel -= 10;
  };

  test("Doppler-tracked scans of different months draw no warning", () => {
    const [winter, summer] = ["2024-02-10T05:00:00", "2024-06-10T22:00:00"].map((start) =>
      open(["OnOff"], { start }).data.getps({ scan: 1 }).timeaverage(),
    );
    expect(Math.abs(winter.reference_frequency - summer.reference_frequency)).toBeGreaterThan(2 * 22_888);
    const warn = jest.fn();
    assertClose(peakOf(averageSpectra([winter, summer], { reporter: { warn } })), PEAK_K, 1e-4);
    expect(warn).not.toHaveBeenCalled();
  });

  test("retuned scans are warned of, or aligned on request", () => {
    const { data, warnings } = open(["OnOff", "OnOff"], { edit: retune });
    assertClose(peakOf(data.getps({ scan: [1, 3] }).timeaverage({ align: "velocity" })), PEAK_K, 1e-4);
    expect(warnings).toEqual([]);
    assertClose(peakOf(data.getps({ scan: [1, 3] }).timeaverage()), PEAK_K / 2, 1e-4);
    expect(warnings).toEqual([expect.stringMatching(/Scan 3 lies 10.0 channels from the average/)]);
  });
});

describe("trap 18: no sky position", () => {
  const cases = [
    { name: "Az/El", header: { coordinate_mode: "AZEL" } },
    { name: "HA/Dec", header: { coordinate_mode: "HADEC" } },
    { name: "no valid pointing", header: { longitude_axis: NaN, latitude_axis: NaN, azimuth: NaN, elevation: NaN } },
  ];
  test.each(cases)("scans in $name calibrate and average", ({ header }) => {
    const { data } = open(["OnOff", "OnOff"], { edit: (row) => row.with(header) });
    assertClose(peakOf(data.getps({ scan: [1, 3] }).finalspectrum()), PEAK_K, 1e-4);
  });

  test("opacity cannot be corrected without an elevation", () => {
    const { data } = open(["OnOff"], { edit: (row) => row.with({ elevation: 0 }) });
    assertUserError(() => data.getps({ scan: 1, units: "Ta*" }).timeaverage(), /Scan 1 has an elevation of 0.*tau=0/);
  });
});

describe("set-ups that do not belong together draw a warning", () => {
  const inScan = (scan, change) => (row) => (row.scan_number === scan ? row.with(change(row)) : row);
  const retuned = (row) => ({ reference_frequency: row.reference_frequency + 50e6 });
  const narrower = (row) => ({ frequency_interval: row.frequency_interval / 2 });

  test.each([
    ["another frequency", inScan(4, retuned), "getsigref", { scan: 3, ref: 4 }, /scan 4, which is tuned otherwise/],
    ["another spacing", inScan(4, narrower), "getmap", { scan: 3, ref: 4 }, /scan 4, which is tuned otherwise/],
    ["a retuned vane", inScan(1, retuned), "getps", { scan: 3, vane: 1, tcal: 280 }, /scan 1, which is tuned/],
    ["two sources", inScan(5, () => ({ source: "M31" })), "getps", {}, /3 is of LINE, 5 of M31/],
    ["a cross-hand", (row) => row.with({ polarization: "XY" }), "getps", { scan: 3 }, /XY, not a total power/],
  ])("%s", (_, edit, call, options, warning) => {
    const { data, warnings } = open(["Vane", "OnOff", "OnOff"], { edit });
    data[call](options).timeaverage();
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });
});
