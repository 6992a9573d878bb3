import { once } from "node:events";
import { abandonHardwareWork } from "../../src/hardware/interruption";
import { Dealer, Dfmux, Monitor } from "../../src/index";
import { listenToReports } from "../../src/support/reporter";
import { ROOT } from "../support/files";
import { failureOf, recordingReporter, scriptedBoard, scriptedPlayer, startProcess, until } from "../support/hardware";

const reporter = recordingReporter();
afterAll(listenToReports(reporter));
beforeEach(() => reporter.warnings.splice(0));

/** A reply that is held back until the test releases it. */
function heldReply() {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  return { released, release };
}

async function busyBoard() {
  const { released, release } = heldReply();
  const { hostname, requests } = await scriptedBoard((calls) => released.then(() => calls.map(() => ({ result: 1 }))));
  const sent = () => requests.flatMap(({ calls }) => calls.map(({ method }) => method));
  return { board: new Dfmux({ hostname }), sent, release };
}

test("SIGINT drops a set_mode that waits behind a start, but not the calls of the program's own handler", async () => {
  const { released, release } = heldReply();
  const { url, requests } = await scriptedPlayer(() => released.then(() => "null"));
  const program = `
    const { Dealer } = require(${JSON.stringify(ROOT)});
    const dealer = new Dealer({ BANKA: "${url}" });
    process.on("SIGINT", () => dealer.stop());
    dealer.players.BANKA.start();
    dealer.set_mode("MODE1").catch((error) => console.log(error.remedy));
    console.log("ready");`;
  const { child, lines } = await startProcess(process.execPath, ["-e", program]);
  const exit = once(child, "exit");
  await until(() => requests.length > 0);
  child.kill("SIGINT");
  expect(await once(lines, "line")).toEqual(["set_mode was not sent."]);
  release();
  expect(await exit).toEqual([0, null]);
  expect(requests.map(({ proc }) => proc)).toEqual(["start", "stop"]);
});

test("a program with no handler of its own still ends at SIGINT", async () => {
  const { hostname, requests } = await scriptedBoard(() => undefined);
  const program = `new (require(${JSON.stringify(ROOT)}).Dfmux)({ hostname: "${hostname}" }).f(); console.log("ready")`;
  const { child } = await startProcess(process.execPath, ["-e", program]);
  await until(() => requests.length > 0);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
});

test("Ctrl-C drops the rest of a set_param", async () => {
  const { released, release } = heldReply();
  const { url, requests } = await scriptedPlayer(() => released.then(() => "true"));
  const dealer = new Dealer({ BANKA: url });
  const failure = failureOf(dealer.set_param({ exposure: 2, source: "x" }));
  await until(() => requests.length > 0);
  abandonHardwareWork();
  release();
  expect(await failure).toMatch(/^Interrupted/);
  await dealer.prepare();
  expect(requests.map(({ kwargs }) => kwargs)).toEqual([{ exposure: 2 }, {}]);
});

test("Ctrl-C drops a call that is still trying to reach its Player", async () => {
  const { url, close } = await scriptedPlayer(() => "null");
  close();
  const dealer = new Dealer({ BANKA: url }, { timeouts: { connect: 60 } });
  const failure = failureOf(dealer.set_mode("MODE1"));
  await new Promise((resolve) => setImmediate(resolve));
  abandonHardwareWork();
  await failure;
  let player;
  await until(async () => (player = await scriptedPlayer(() => "null", url).catch(() => undefined)));
  await dealer.prepare();
  expect(player.requests.map(({ proc }) => proc)).toEqual(["prepare"]);
});

test("Ctrl-C drops a board's queued calls, queries and contexts, and ends a loop of calls", async () => {
  const { board, sent, release } = await busyBoard();
  const pause = heldReply();
  const kept = board.tuber_context();
  const loop = async () => [await board.first(), await board.second()];
  const work = [
    loop(),
    board.queued(),
    board.mezzanines.on_each(),
    (kept.flushed(), kept.flush({ return_exceptions: true })),
    board.tuber_context(async (ctx) => [ctx.in_body(), await pause.released]),
  ].map(failureOf);
  await until(() => sent().length > 0);
  abandonHardwareWork();
  pause.release();
  release();
  for (const failure of await Promise.all(work)) expect(failure).toMatch(/Interrupted/);
  kept.later();
  await kept.flush();
  expect(sent()).toEqual(["first", "later"]);
  expect(reporter.warnings).toEqual([expect.stringMatching(/not sent to 127.*: queued, a batch of 2 calls, flushed/)]);
});

test("Ctrl-C leaves a watchdog's call in the queue", async () => {
  const { board, sent, release } = await busyBoard();
  const slow = failureOf(board.slow());
  let checking = false;
  const watchdog = new Monitor((self) => ((checking = true), self.stop(), board.cut_power()), { intervalMs: 1000 });
  await until(() => checking && sent().length > 0);
  abandonHardwareWork();
  release();
  await slow;
  await until(() => watchdog.runs > 0);
  expect([sent(), watchdog.failure]).toEqual([["slow", "cut_power"], undefined]);
});
