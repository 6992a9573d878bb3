import fs from "node:fs";
import path from "node:path";
import { pythonFloat } from "../../../../src/hardware/dibas/player/status-memory";
import { scratchFolder } from "../../../support/files";
import { createBank } from "./bank-fixture";

const NO_BACKEND = [false, "No backend selected!"];

async function bankIn(mode, settings) {
  const bank = createBank(settings);
  await bank.call("set_mode", [mode]);
  return bank;
}

test("with no mode, each method answers as a real Player does", async () => {
  const { call, raised } = createBank();
  for (const proc of ["earliest_start", "scan_status", "monitor", "stop"]) expect(await call(proc)).toEqual(NO_BACKEND);
  const silent = "get_mode get_status set_status start increment_scan_number arm_roach disarm_roach reset_roach";
  for (const proc of `${silent} check_shared_memory clear_shared_memory`.split(" "))
    expect(await call(proc)).toBeNull();
  for (const proc of ["set_param", "get_param", "help_param", "prepare", "clear_switching_states"]) {
    expect(await raised(proc)).toMatch(/^Exception: Cannot .* until a mode is selected$/);
  }
  expect((await call("list_modes")).filter((name) => name.startsWith("MODE")).slice(0, 3)).toEqual([
    "MODE1",
    "MODE10",
    "MODE11",
  ]);
  expect(await call("get_bank_name", [null])).toBe("BANKA");
});

test("set_mode refuses, reloads, and remembers the bandwidth of each mode", async () => {
  const { call, send } = createBank();
  expect(await call("set_mode", ["mode1"])).toEqual([false, "Mode mode1 is not supported."]);
  expect(await call("set_mode", [null])).toEqual([false, "Mode is 'None', doing nothing."]);
  expect(await call("set_mode", ["MODE1", 1250])).toEqual([true, "New mode MODE1 set!"]);
  expect(await call("set_mode", ["MODE1", 1250])).toEqual([
    false,
    "Mode MODE1 is already set! Use 'force=True' to force.",
  ]);
  await call("set_param", [], { exposure: 5 });
  expect((await call("set_mode", ["MODE1", false]))[0]).toBe(true);
  expect(await call("get_param", ["exposure"])).toBe(1);
  await call("set_mode", ["MODE3"]);
  expect(await send("bank.valon", "get_frequency", [0])).toBe(500);
  await call("set_mode", ["MODE1"]);
  expect(await call("get_status", ["OBSBW"])).toBe("1250000000.0");
});

const modes = [
  [
    "MODE1",
    { MODENAME: "h1k", OBSBW: "1500000000.0", CHAN_BW: "1464843.75", CRPIX1: "513", EXPOSURE: "1.00034149867" },
  ],
  ["MODE3", { OBS_MODE: "HBW", OBSBW: "500000000.0", NCHAN: "16384", BASE_BW: "450", SWPERIOD: "1" }],
  ["MODE4", { OBS_MODE: "LBW", OBSBW: "187500000.0", NCHAN: "32768", BASE_BW: "1450", EXPOSURE: "0.999970133333" }],
  ["MODE9", { OBSBW: "100000000.0", NCHAN: "131072", FPGACLK: "100000000.0" }],
  ["MODE19", { MODENAME: "l8/lbw1", OBSBW: "11718750.0", NCHAN: "524288", NSUBBAND: "1" }],
  ["MODE25", { MODENAME: "l8/lbw8", OBSBW: "15625000.0", NCHAN: "4096", NSUBBAND: "8", SUB7FREQ: "500000000.0" }],
  ["CODD_MODE_8192", { BACKEND: "GUPPI", OBSNCHAN: "8192" }],
];

test.each(modes)("the status of %s", async (mode, expected) => {
  expect(await (await bankIn(mode)).call("get_status")).toMatchObject({ ...expected, MODENUM: mode, BANKNAM: "BANKA" });
});

test("a cal signal gives the figures of the real Player, by states or in the GBT's style", async () => {
  const { call } = await bankIn("MODE1");
  const expected = {
    NUMPHASE: "2",
    SWPERIOD: "1.00034013867",
    EXPOSURE: "1.00034013867",
    SWPERINT: "1",
    _SBLK_01: "0.00209646933333",
    _SPHS_02: "0.5",
    _SCAL_01: "1",
    _SCAL_02: "0",
  };
  expect(await call("clear_switching_states")).toEqual([true, 0]);
  for (const state of [[0.002, true, true], [0.498, false, true], [0.002, true], [0.498]])
    await call("add_switching_state", state);
  await call("prepare");
  expect(await call("get_status")).toMatchObject(expected);
  await call("set_mode", ["MODE1"]);
  expect(await call("get_status", [["_SPHS_02"]])).toEqual({});
  expect(
    await call("set_gbt_ss", [
      1,
      [
        [0, 0, 1, 0.002],
        [0.5, 0, 0, 0.002],
      ],
    ]),
  ).toEqual([true, 4]);
  await call("prepare");
  expect(await call("get_status")).toMatchObject(expected);
});

test("parameters show in status only after prepare", async () => {
  const { call } = await bankIn("MODE10");
  // 700 MHz is 3822.9 steps of 2·1500/16384 MHz.
  const parameters = {
    source: "M82",
    source_ra_dec: "J063000.00-003000.00",
    polarization: "CROSS",
    subband_freq: [700],
  };
  expect(await call("set_param", [], parameters)).toBe(true);
  expect(await call("get_status", ["SRC_NAME"])).toBe("unspecified");
  await call("prepare");
  expect(await call("get_status")).toMatchObject({
    SRC_NAME: "M82",
    RA: "97.5",
    DEC: "-0.5",
    DEC_STR: "-00:30:00.000",
    NMSTOKES: "4",
    SUB0FREQ: "700012207.031",
  });
  expect(await call("set_param", [], { filter_bw: 7 })).toEqual([false, expect.stringContaining("450, 1450, 1900")]);
  expect(await call("set_param")).toBeNull();
});

const exceptions = [
  [
    "MODE1",
    "set_param",
    [],
    { gain: 1 },
    /^Exception: No such parameter 'gain'. Legal parameters in this mode are: \['/,
  ],
  ["MODE1", "set_param", [], { polarization: "ALL" }, /^Exception: polarization/],
  ["MODE1", "set_param", [], { scan_length: "30" }, /^TypeError/],
  ["MODE20", "set_param", [], { gain: [1, 2] }, /1 or 8 values/],
  ["MODE1", "add_switching_state", [1], { sig: true }, /^TypeError.*unexpected keyword argument 'sig'/],
  ["MODE1", "get_status", ["NOPE"], {}, /^KeyError: 'NOPE'$/],
  ["MODE1", "nope", [], {}, /^KeyError: 'nope'$/],
  ["INCO_MODE_64", "clear_switching_states", [], {}, /^Exception: A pulsar mode/],
];

test.each(exceptions)("in %s, %s(%j, %j) raises", async (mode, proc, args, kwargs, error) => {
  expect(await (await bankIn(mode)).raised(proc, args, kwargs)).toMatch(error);
});

test("prepare with no switching states raises IndexError", async () => {
  const { call, raised } = await bankIn("MODE1");
  await call("clear_switching_states");
  expect(await raised("prepare")).toMatch(/^IndexError/);
});

test("with quirks, set_param applies one keyword and get_param fails", async () => {
  const { call, raised } = await bankIn("MODE1", { quirks: true });
  expect(await call("set_param", [], { source: "M82", observer: "Me" })).toBe(true);
  await call("prepare");
  expect(await call("get_status", [["SRC_NAME", "OBSERVER"]])).toEqual({ SRC_NAME: "M82", OBSERVER: "unspecified" });
  expect(await raised("get_param", ["source"])).toMatch(/^AttributeError/);
});

test("status values become strings, and can be cleared", async () => {
  const { call } = await bankIn("MODE1");
  await call("set_status", [], { A: 1, B: 0.1, C: true });
  expect(await call("get_status", [["A", "B", "C", "D"]])).toEqual({ A: "1", B: "0.1", C: "True" });
  await call("clear_shared_memory");
  expect(await call("get_status", [["A"]])).toEqual({});
});

test.each([
  [1.5e9, "1500000000.0"],
  [1 / 3, "0.333333333333"],
  [4.096e-5, "4.096e-05"],
  [2e12, "2e+12"],
  [0, "0.0"],
])("%p is written as Python writes it", (value, text) => expect(pythonFloat(value)).toBe(text));

test("the life of a scan", async () => {
  const { call, raised, clock } = await bankIn("MODE1");
  await call("set_param", [], { scan_length: 3 });
  expect(await call("earliest_start")).toEqual([true, [2026, 1, 2, 3, 4, 7, 0]]);
  expect(await raised("start", [[2026, 1, 2, 3, 4, 4, 0]])).toBe(
    "Exception: Not enough time to arm ROACH. Start: 2026-01-02 03:04:04, earliest possible start: 2026-01-02 03:04:05",
  );
  expect(await call("get_status", [["SCAN", "SCANREM"]])).toEqual({ SCAN: "2" });

  expect(await call("start", [[2026, 1, 2, 3, 4, 4, 1]])).toEqual([
    true,
    "Successfully started roach for starttime=2026-01-02 03:04:05",
  ]);
  expect(clock.nowMs()).toBe(Date.UTC(2026, 0, 2, 3, 4, 4, 100));
  expect(await call("scan_status")).toEqual([true, "NETSTAT=receiving", "DISKSTAT=waiting"]);
  expect(await call("start")).toEqual([false, "Scan already started."]);
  expect(await call("get_status", [["SCAN", "SCANREM"]])).toEqual({ SCAN: "4", SCANREM: "3" });
  await clock.advance(4.5);
  expect(await call("get_status", [["SCANREM", "DISKSTAT"]])).toEqual({ SCANREM: "-1", DISKSTAT: "writing" });
  await clock.advance(0.5);
  expect(await call("get_status", [["SCANREM", "DISKSTAT"]])).toEqual({ SCANREM: "scan terminated", DISKSTAT: "-" });
  expect(await call("stop")).toEqual([false, "No scan running!"]);

  await call("start");
  expect(await call("stop")).toEqual([true, "Scan ended"]);
  expect(await call("monitor")).toEqual([true, "Start monitor mode."]);
  expect(await call("scan_status")).toEqual([false, "NETSTAT=receiving", "DISKSTAT=-"]);
  expect(await call("stop")).toEqual([true, "Ending monitor mode."]);
});

test("the Valon and the ROACH remember what they are told", async () => {
  const { send } = createBank();
  const pairs = [
    ["frequency", [900], 900],
    ["label", ["x"], "x"],
    ["options", [1, 0, 2, 1], [1, 0, 2, 1]],
    ["rf_level", [-4], -4],
    ["vco_range", [2300, 4000], [2300, 4000]],
  ];
  for (const [name, given, expected] of pairs) {
    expect(await send("bank.valon", `set_${name}`, [8, ...given])).toBe(true);
    expect(await send("bank.valon", `get_${name}`, [8])).toEqual(expected);
  }
  expect(await send("bank.valon", "set_rf_level", [0, 3])).toBe(false);
  expect((await send("bank.valon", "get_frequency", [1])).EXCEPTION[0]).toBe("ValonException");
  await send("bank.roach", "write_int", ["gain", -1]);
  expect(await send("bank.roach", "read_uint", ["gain"])).toBe(2 ** 32 - 1);
  expect(await send("nope", "list_methods")).toEqual(["Interface error", "u'nope'"]);
});

test("a configuration gives the modes and says whether there is a ROACH, and can be read again", async () => {
  const configFile = path.join(scratchFolder(), "dibas.conf");
  const mode = (name) =>
    `[${name}]\nMODENAME = h1k\nfrequency = 1000\nnchan = 512\nhwexposr = 0.001\nsite = Here\nshmkeys = SITE\n`;
  fs.writeFileSync(configFile, `[BANKA]\nhas_roach = false\n${mode("MODE1")}`);
  const { call, send } = await bankIn("MODE1", { configFile });
  expect(await call("get_status")).toMatchObject({ CHAN_BW: "1953125.0", SITE: "Here" });
  expect(await send("bank.valon", "list_methods")).toEqual([]);
  fs.appendFileSync(configFile, mode("MODE2"));
  expect(await call("read_config_file", ["dibas.conf"])).toBeNull();
  expect(await call("list_modes")).toEqual(["MODE1", "MODE2"]);
});

describe("like a real Player, the bank", () => {
  test("keeps its scan counter when status does not show it", async () => {
    const { call } = createBank();
    const shown = () => call("get_status", [["SCAN"]]);
    await call("set_scan_number", [200]);
    await call("set_mode", ["MODE1"]);
    expect(await shown()).toEqual({});
    await call("increment_scan_number");
    await call("set_mode", ["MODE4"]);
    expect(await shown()).toEqual({ SCAN: "201" });
    await call("set_mode", ["INCO_MODE_64"]);
    expect(await shown()).toEqual({});
  });

  test("refuses a scalar subband_freq, and one value for eight sub-bands", async () => {
    const { call, raised } = createBank();
    await call("set_mode", ["MODE10"]);
    expect(await raised("set_param", [], { subband_freq: 700 })).toMatch(/must be a list of 1 or 8/);
    for (const [parameters, error] of [
      [{ subband_freq: [700] }, /^Exception: The number of subband frequencies is not 8/],
      [{ gain: 1024 }, /^IndexError/],
    ]) {
      await call("set_mode", ["MODE20"]);
      await call("set_param", [], parameters);
      expect(await raised("prepare")).toMatch(error);
    }
  });

  test("has the parameters of each kind of pulsar mode", async () => {
    const { call, raised } = createBank();
    await call("set_mode", ["INCO_MODE_64"]);
    await call("set_param", [], { scale: 2, scale_q: 3, only_i: 1, feed_polarization: "CIRC" });
    expect(await call("get_param")).toMatchObject({ scale_i: 2, scale_q: 3, scale_u: 2, scale_v: 2 });
    await call("prepare");
    expect(await call("get_status")).toMatchObject({ ONLY_I: "1", FD_POLN: "CIRC" });
    expect(await raised("set_param", [], { scale_p0: 2 })).toMatch(/No such parameter/);
    await call("set_mode", ["CODD_MODE_64"]);
    expect(await call("set_param", [], { scale_p0: 2, scale_p1: 2, num_channels: 128, dm: 26.8 })).toBe(true);
    expect(await raised("set_param", [], { feed_polarization: "X" })).toMatch(/LIN or CIRC/);
  });

  test("keeps the mode's tick when nchan changes", async () => {
    const { call } = createBank();
    await call("set_mode", ["MODE1"]);
    await call("set_param", [], { nchan: 4096 });
    await call("set_gbt_ss", [
      1,
      [
        [0, 0, 1, 0.002],
        [0.5, 0, 0, 0.002],
      ],
    ]);
    await call("prepare");
    const status = await call("get_status");
    expect(status).toMatchObject({ SWPERIOD: "1.00034013867", SWPERINT: "4" });
    expect(Number(status.EXPOSURE)).toBeCloseTo(4 * 1.00034013867, 9);
  });
});
