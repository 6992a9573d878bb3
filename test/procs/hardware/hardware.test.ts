import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { Dealer } from "../../../src/index";
import { assertUserError } from "../../support/assertions";
import { ROOT, scratchFolder } from "../../support/files";
import { failureOf, scriptedPlayer, startPlayer, startProcess, until } from "../../support/hardware";
import { GBT, runGbt } from "../../support/processes";
import { createSession } from "../../support/session";

const lines = (...texts) => texts.flatMap((text) => ["-e", text]);

test("the GUIDE procedures set up, run and stop scans, and an On/Off pair reduces", () => {
  const { status, stdout, stderr } = runGbt(
    lines(
      "simbanks, 2, speed=50",
      "list_modes",
      "set_mode, 'MODE10', bandwidth=750.1",
      "mode = get_mode() & print, 'mode ', mode",
      "help_param, 'exposure'",
      "set_param, EXPOSURE=0.4, nchan=512, scan_length=3600",
      "clear_switching_states",
      "add_switching_state, 0.1, /cal",
      "add_switching_state, 0.1, /sig",
      "prepare",
      "set_status, note=0.1",
      "s = get_status(['NOTE', 'NUMPHASE', '_SSRF_02', 'FPGACLK']) & s = s.bankb",
      "print, 'status', s.note, s.numphase, s._ssrf_02, s.fpgaclk, format='(5(A,1X))'",
      "remove_active_player, 'BANKB'",
      "set_scan_number, 40",
      "start",
      "add_active_player, 'BANKB'",
      "banks",
      "list_active_players",
      "scan_status",
      "p = get_param('nchan') & print, 'channels', p.bankb",
      "stop_scan",
      "wait_for_scan",
      "set_param, scan_length=4",
      "set_gbt_ss, 0.2, [[0, 0, 1, 0], [0.5, 0, 0, 0]]",
      "observe_onoff",
      "online",
      "freeze",
      "getps, 43, ifnum=1",
      "print, 'line', round(mean((getdata())[250:262]))",
      "dealer.players.BANKB.valon.get_frequency(0)",
    ),
  );
  expect({ status, stderr }).toMatchObject({ status: 0 });
  for (const expected of [
    /^SIMULATED banks: BANKA BANKB/,
    /MODE9 MODE10/,
    /^BANKA, BANKB: New mode MODE10 set!\nmode MODE10\nexposure +Length of an integration/m,
    /^status 0.1 2 1 93762500.0/m,
    /^Active: BANKA\. Available: BANKA BANKB\.\nBANKA: Successfully started/m,
    /^BANKA\* +scanning +MODE10 +41 .*\(simulated\)\nBANKB\* +idle/m,
    /^Active: BANKA BANKB\..*\nBANKA: scanning +NETSTAT=receiving.*\nBANKB: idle .*\nchannels +512/m,
    /^BANKA: Scan ended\nBANKB: No scan running!\nOn is scan 42, Off is scan 43\./m,
    /^line +2\n750.1\n$/m,
  ]) {
    expect(stdout).toMatch(expected);
  }
});

test("with no configuration, the prompt's dealer says how to begin", () => {
  const { status, stderr } = runGbt(lines("dealer.list_modes()"), { env: { DIBAS_DIR: "" } });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^[^\n]*no Players\. Type simbanks[^\n]*\n$/)]);
});

test("a command fails when a bank refuses, on Players named by a dibas.conf", async () => {
  const { url } = await scriptedPlayer(() => '[false,"Mode X is not supported."]');
  const file = path.join(scratchFolder(), "dibas.conf");
  fs.writeFileSync(
    file,
    `[DEALER]\nplayers = BANKA\n[BANKA]\nhpchost = 127.0.0.1\nplayer_port = ${url.split(":")[2]}\n`,
  );
  const { procs } = createSession();
  expect(procs.connect_banks(file)).toEqual(["BANKA"]);
  expect(await failureOf(procs.set_mode("X"))).toMatch(/^BANKA: Mode X is not supported\./);
});

test("list_hardware lists a map", () => {
  const { procs, takeOutput } = createSession();
  procs.list_hardware(path.join(ROOT, "examples/hardware/map/hwm.yaml"));
  expect(takeOutput()).toMatch(
    / {2}IceCrate\('001'\)\n {4}Dfmux\('021'\) at 127.0.0.1:18080\n.*Wafer\('w1'\), 3 bolometers.*3 channel mappings/s,
  );
});

test("simulated banks end when the prompt is killed", async () => {
  const args = [
    GBT,
    ...lines(
      "await dealer.simulate(); console.log(dealer.players.BANKA.url)",
      "await new Monitor(() => 0, { intervalMs: 1000 }).untilStopped()",
    ),
  ];
  const { child, firstLine: url } = await startProcess(process.execPath, args, {
    env: { ...process.env, GBT_HOME: scratchFolder() },
  });
  const takePort = () =>
    scriptedPlayer(() => "null", url).then(
      () => true,
      () => false,
    );
  expect(await takePort()).toBe(false);
  child.kill("SIGKILL");
  await until(takePort);
});

test("after Ctrl-C during the On, the Off is not started", async () => {
  const answers = { get_status: { SCAN: "1" }, earliest_start: [true, [2020, 1, 2]], start: [true, "started"] };
  const starts = () => requests.filter(({ proc }) => proc === "start").length;
  let interrupted = false;
  const { url, requests } = await scriptedPlayer(({ proc }) =>
    JSON.stringify(proc === "scan_status" ? [starts() > 0 && !interrupted, "", ""] : (answers[proc] ?? null)),
  );
  const program = `
    const { Dealer } = require(${JSON.stringify(ROOT)});
    process.on("SIGINT", () => console.log("noticed"));
    console.log("ready");
    new Dealer({ BANKA: "${url}" }).observeOnOff().catch(() => (process.exitCode = 7));`;
  const { child, lines: printed } = await startProcess(process.execPath, ["-e", program]);
  const exit = once(child, "exit");
  await until(starts);
  child.kill("SIGINT");
  await once(printed, "line");
  interrupted = true;
  expect([(await exit)[0], starts()]).toEqual([7, 1]);
});

test("Ctrl-C during wait_for_scan reaches the shell instead of killing it", async () => {
  const { url, requests } = await scriptedPlayer(() => '[true,"",""]');
  const args = [GBT, ...lines(`dealer.connect({ BANKA: "${url}" })`, "wait_for_scan")];
  const { child } = await startProcess(process.execPath, args, { env: { ...process.env, GBT_HOME: scratchFolder() } });
  await until(() => requests.length > 0);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([130, null]);
});

test("banks, boards and monitors do not keep a finished Node program alive", async () => {
  const program = `
    const { Dealer, Dfmux, Monitor, simulateBoards } = require(${JSON.stringify(ROOT)});
    (async () => {
      const dealer = new Dealer();
      await dealer.simulate({ data: ${JSON.stringify(scratchFolder())} });
      const board = new Dfmux({ hostname: (await simulateBoards()).hostnames[0] });
      new Monitor(() => board.get_fir_stage(), { intervalMs: 1000 });
      console.log(await dealer.get_mode());
    })();`;
  const { child, firstLine } = await startProcess(process.execPath, ["-e", program]);
  expect(firstLine).toBe("[ true, null ]");
  expect(child.exitCode ?? (await once(child, "exit"))[0]).toBe(0);
});

describe("gbt player", () => {
  test("says that it is simulated, refuses a port in use, and ends cleanly when told", async () => {
    const { child, firstLine, url } = await startPlayer("BANKB");
    expect(firstLine).toMatch(/^BANKB is a SIMULATED bank at tcp:\/\/127.0.0.1:\d+ /);
    const second = runGbt(["player", "BANKC", "--url", url]);
    expect([second.status, second.stderr]).toEqual([1, expect.stringMatching(/^Cannot listen at .*in use[^\n]*\n$/)]);
    child.kill("SIGTERM");
    expect(await once(child, "exit")).toEqual([0, null]);
  });

  test("drops a request above its size limit, and serves the next", async () => {
    const dealer = new Dealer({ BANKA: (await startPlayer("BANKA")).url });
    expect(await failureOf(dealer.players.BANKA.set_mode("x".repeat(2 ** 21)))).toMatch(/set_mode was cut off/);
    expect(await dealer.players.BANKA.set_mode("MODE1")).toEqual([true, "New mode MODE1 set!"]);
  });

  test.each([
    [["../A"], /cannot be named/],
    [["BANKA", "--url", "127.0.0.1"], /Write the address as tcp:/],
    [["BANKA", "--speed", "fast"], /speed cannot be fast/],
  ])("refuses %j", (args, error) => {
    expect(runGbt(["player", ...args])).toMatchObject({ status: 1, stderr: expect.stringMatching(error) });
  });
});

test("online follows simulated banks only while there are any", async () => {
  const { procs, workspace } = createSession();
  const area = process.env.SDFITS_DATA;
  await procs.simbanks(1, { speed: 100, data: scratchFolder() });
  assertUserError(() => procs.online(), /simulated banks have written nothing yet/);
  workspace.dealer.close();
  expect([workspace.dealer.simulatedData, process.env.SDFITS_DATA]).toEqual([undefined, area]);
});
