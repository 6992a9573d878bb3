import path from "node:path";
import { PYTHON, PYTHON_ENV } from "../../../scripts/peer-python.cjs";
import { Dealer } from "../../../src/index";
import { scratchFolder } from "../../support/files";
import { failureOf, recordingReporter, startPlayer, startProcess } from "../../support/hardware";
import { runPython } from "../../support/processes";

test("a pyzmq client drives our Player through a scan, which astropy reads", async () => {
  const data = scratchFolder();
  const { url } = await startPlayer("BANKA", ["--data", data, "--speed", "20"]);
  const seen = runPython(path.join(__dirname, "dibas_client.py"), {
    url,
    parameters: { project_id: "PEER", source: "M82", scan_length: 3 },
    file: path.join(data, "PEER/PEER.raw.vegas/PEER.raw.vegas.A.fits"),
  });
  expect(seen).toEqual({
    methods: expect.objectContaining({ set_mode: expect.stringContaining("Load a mode") }),
    "no mode": [false, "No backend selected!"],
    malformed: ["ValueError", "ValueError", "TypeError", "ValueError"],
    set_mode: [true, "New mode MODE1 set!"],
    nan: "TypeError",
    set_param: [true, true, true],
    states: [true, 4],
    exposure: "1.00034013867",
    valon: 1500,
    start: [true, expect.stringMatching(/^Successfully started roach for starttime=\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/)],
    end: { SCAN: "2", SCANREM: "scan terminated" },
    file: { shape: [12, 1024], cal: ["F", "T"], source: "M82" },
  });
});

describe("our Dealer, on pyzmq Players that have the real ones' traps", () => {
  const reporter = recordingReporter();
  let dealer;

  beforeAll(async () => {
    const start = async (...args) =>
      (await startProcess(PYTHON, [path.join(__dirname, "dibas_player.py"), ...args], { env: PYTHON_ENV })).firstLine;
    dealer = new Dealer({ BANKA: await start("wrapped", "4"), BANKB: await start("bare", "60") }, { reporter });
    dealer.add_active_player("BANKB");
  });

  test("recognises both forms of exception", async () => {
    const raised = (bank) => [false, `${bank}: prepare raised Exception: Cannot prepare until a mode is selected`];
    expect(await dealer.prepare()).toEqual({ BANKA: raised("BANKA"), BANKB: raised("BANKB") });
    expect(await failureOf(dealer.players.BANKB.get_param("exposure"))).toMatch(
      /AttributeError.*use prepare, then get_status/,
    );
    expect(await failureOf(dealer.players.BANKB.set_mod())).toMatch(/Did you mean set_mode/);
  });

  test("sets every keyword, and reads bare NaN", async () => {
    await dealer.set_mode("MODE1", { force: true });
    expect(await dealer.get_mode()).toEqual([true, "MODE1"]);
    expect(await dealer.set_param({ exposure: 0.5, source: "M82", gain: [1, 2] })).toEqual({
      BANKA: true,
      BANKB: true,
    });
    expect((await dealer.get_status()).BANKB).toEqual({
      DROPAVG: NaN,
      DROPTOT: Infinity,
      exposure: 0.5,
      source: "M82",
      gain: [1, 2],
    });
  });

  test("sends real numbers as floats and counts as integers", async () => {
    const types = () => dealer.players.BANKA.types();
    await dealer.set_mode("MODE10", 1001);
    await dealer.set_param({ subband_freq: [701], exposure: 1, nchan: 512 });
    expect(await types()).toMatchObject({
      bandwidth: "1001.0",
      subband_freq: "[701.0]",
      exposure: "1.0",
      nchan: "512",
    });
    await dealer.players.BANKA.set_mode("MODE10", { bandwidth: 999 });
    expect((await types()).bandwidth).toBe("999.0");
  });

  test("starts both at a time that suits the slower", async () => {
    const { BANKA, BANKB } = await dealer.start();
    expect(BANKB[0]).toBe(true);
    expect(BANKA).toEqual(BANKB);
  });

  test("reaches sub-objects and help", async () => {
    expect(await dealer.players.BANKA.valon.get_frequency(0)).toBe(1500);
    expect(await dealer.players.BANKA.set_mode.help()).toBe("Load a mode.");
  });
});
