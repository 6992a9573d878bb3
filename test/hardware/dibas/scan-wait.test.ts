import { Dealer, SWbits } from "../../../src/index";
import { scratchFolder } from "../../support/files";
import { failureOf, recordingReporter, scriptedPlayer, startPlayer, until } from "../../support/hardware";
import { createSession } from "../../support/session";

const SCANNING = '[true,"NETSTAT=receiving","DISKSTAT=writing"]';
const IDLE = '[false,"NETSTAT=waiting","DISKSTAT=-"]';
const SILENT = undefined;

/** Each Player gives its replies in turn, and then repeats the last. */
async function dealerOf(timeouts, ...scripts) {
  const inTurn = (replies) => () => (replies.length > 1 ? replies.shift() : replies[0]);
  const players = await Promise.all(scripts.map((replies) => scriptedPlayer(inTurn(replies))));
  const reporter = recordingReporter();
  const urls = Object.fromEntries(players.map(({ url }, n) => [`BANK${"AB"[n]}`, url]));
  const dealer = new Dealer(urls, { reporter, timeouts: { poll: 0.5, ...timeouts } });
  dealer.add_active_player(...Object.keys(urls));
  return { dealer, players, warnings: reporter.warnings };
}

describe("wait_for_scan", () => {
  test("outlasts a silence, and says that it is waiting", async () => {
    const replies = [SILENT, SILENT, SCANNING, IDLE, IDLE];
    const { dealer, warnings } = await dealerOf({}, replies);
    await dealer.wait_for_scan();
    expect(replies).toEqual([IDLE]);
    expect(warnings[0]).toMatch(/^BANKA does not answer.*Waiting up to 180 s/);
  });

  test("fails when its patience ends", async () => {
    const { dealer } = await dealerOf({ patience: 1 }, [SCANNING, SILENT]);
    expect(await failureOf(dealer.wait_for_scan())).toMatch(/BANKA.*has not answered scan_status.*may be scanning/);
  });

  test("for any Player does not take a silent one for idle", async () => {
    const replies = [SCANNING, SCANNING, IDLE, IDLE];
    const { dealer } = await dealerOf({}, [SILENT], replies);
    await dealer.wait_for_scan({ any: true });
    expect(replies).toEqual([IDLE]);
  });

  test.each([
    ["was restarted", '[false,"No backend selected!"]', /restarted and lost its scan/],
    ["gives null", "null", /does not say whether it is scanning/],
    ["raises", '{"EXCEPTION":["OSError","no status",[]]}', /OSError: no status/],
  ])("fails if a scanning Player %s", async (_, reply, error) => {
    const { dealer } = await dealerOf({ poll: 60 }, [SCANNING, reply]);
    expect(await failureOf(dealer.wait_for_scan())).toMatch(error);
  });
});

test("start waits for a busy Player, and does not take null for a start", async () => {
  const { dealer, players } = await dealerOf({}, [SILENT, "[true,[2020,1,2]]", "null"]);
  expect(await failureOf(dealer.insist("start"))).toMatch(/^BANKA: No backend selected/);
  expect(players[0].requests.map(({ proc }) => proc)).toEqual(["earliest_start", "earliest_start", "start"]);
});

describe("on a simulated bank", () => {
  let url, dealer;
  beforeAll(async () => {
    ({ url } = await startPlayer("BANKA", ["--data", scratchFolder(), "--speed", "100"]));
    dealer = new Dealer({ BANKA: url }, { reporter: recordingReporter() });
  });
  const setUp = async (scan_length) => {
    await dealer.insist("set_mode", "MODE1");
    await dealer.insist("set_param", { scan_length, exposure: 10 });
  };

  test("set_status fails while there is no mode to store it", async () => {
    const { procs, workspace } = createSession();
    workspace.dealer.connect({ BANKA: url });
    expect(await failureOf(procs.set_status({ note: 1 }))).toMatch(/^BANKA: nothing is stored without a mode/);
  });

  test("observeOnOff goes on from a scan number that status does not show", async () => {
    await dealer.set_scan_number(200);
    await setUp(1);
    expect(await dealer.observeOnOff()).toEqual({ on: 201, off: 202 });
    await dealer.set_mode("INCO_MODE_64");
    await setUp(1);
    expect(await dealer.observeOnOff()).toEqual({ on: 203, off: 204 });
  });

  test.each([
    ["stops it", (other) => other.stop()],
    ["loads a mode", (other) => other.set_mode("MODE2")],
  ])("observeOnOff notices that another Dealer %s", async (_, interfere) => {
    await setUp(80_000);
    await dealer.set_scan_number(10);
    const failure = failureOf(dealer.observeOnOff());
    const other = new Dealer({ BANKA: url });
    await until(async () => (await other.scan_status()).BANKA[0]);
    await interfere(other);
    expect(await failure).toMatch(/^The On scan, 11, was cut short on BANKA/);
    expect(await other.get_status("SCAN")).toEqual({ BANKA: "11" });
  });

  test("the manual's SWbits and the keyword param work", async () => {
    await setUp(1);
    const ss_list = [
      [0, SWbits.SIG, SWbits.CALON, 0.025],
      [0.5, SWbits.REF, SWbits.CALOFF, 0.025],
    ];
    await dealer.insist("set_gbt_ss", { period: 1, ss_list });
    await dealer.prepare();
    expect((await dealer.get_status()).BANKA).toMatchObject({
      _SSRF_01: "0",
      _SCAL_01: "1",
      _SSRF_02: "1",
      _SCAL_02: "0",
    });
    expect(await dealer.help_param({ param: "exposure" })).toMatch(/^Length of an integration/);
  });
});
