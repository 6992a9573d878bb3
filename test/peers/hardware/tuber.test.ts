import { spawnSync } from "node:child_process";
import path from "node:path";
import { PYTHON, PYTHON_ENV } from "../../../scripts/peer-python.cjs";
import { Dfmux, MGMEZZ04, connectTuber } from "../../../src/index";
import { assertUserError } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { failureOf, startProcess } from "../../support/hardware";
import { GBT } from "../../support/processes";

let hostname, board;

beforeAll(async () => {
  hostname = (await startProcess(PYTHON, [path.join(__dirname, "tuberd_board.py")], { env: PYTHON_ENV })).firstLine;
  board = new Dfmux({ hostname, mezzanines: [new MGMEZZ04()] });
});

test("calls, keywords and constants", async () => {
  expect([await board.add(1), await board.add(1, { b: 5 }), board.UNITS.HZ]).toEqual([2, 6, "Hz"]);
  expect(await board.mezzanine[1].module[2].channel[3].keywords()).toEqual({ mezzanine: 1, module: 2, channel: 3 });
  expect(await board.awkward()).toEqual([NaN, Uint8Array.of(97, 98)]);
  expect(await board.add.help()).toBe("Add two numbers.\n\nadd(a, b=1)");
});

test("errors", async () => {
  expect(await failureOf(board.fail())).toMatch(/fail failed: ValueError: no $/);
  expect(await failureOf(board.ad())).toMatch(/AttributeError.*Did you mean add/);
  expect(await failureOf(board.unencodable())).toMatch(/CBOREncode|TypeError/);
  expect(await failureOf(connectTuber(hostname, "Nope"))).toMatch(/Invalid object name 'Nope'/);
});

test("a batch stops at a failure, unless exceptions are to be returned", async () => {
  const queue = (ctx) => [ctx.add(1), ctx.fail(), ctx.add(2)];
  let futures;
  expect(await failureOf(board.tuber_context((ctx) => (futures = queue(ctx))))).toMatch(/ValueError: no/);
  expect(futures[0].result()).toBe(2);
  assertUserError(() => futures[2].result(), /Something went wrong in a preceding call/);
  expect(await board.tuber_context({ return_exceptions: true }, queue)).toEqual([2, expect.any(Error), 3]);
});

test("4,096 calls in one context", async () => {
  const numbers = Array.from({ length: 4096 }, (_, n) => n);
  expect(await board.tuber_context((ctx) => numbers.map((n) => ctx.add(n, n)))).toEqual(numbers.map((n) => 2 * n));
});

test("warnings", async () => {
  const warn = jest.spyOn(process, "emitWarning").mockImplementation(() => undefined);
  expect(await board.warn()).toBeNull();
  expect(warn.mock.calls[0][0]).toMatch(/warn: hot$/);
  warn.mockRestore();
});

test("nested objects and containers", async () => {
  const remote = await connectTuber(hostname, "Dfmux");
  expect([await remote.supply.volts(), await remote.ch[1].scaled(2), await remote.rails.main.scaled(3)]).toEqual([
    12, 40, 15,
  ]);
  expect([...remote.ch].map((channel) => channel.number)).toEqual([10, 20]);
  expect(await remote.ch.tuber_call("scaled", 3)).toEqual([30, 60]);
});

test("a context on a nested object", async () => {
  const remote = await connectTuber(hostname, "Dfmux");
  expect(await remote.ch[1].tuber_context((ctx) => [ctx.scaled(2), ctx.scaled(3)])).toEqual([40, 60]);
  expect(await remote.supply.tuber_context((ctx) => ctx.volts())).toEqual([12]);
});

test("numpy's arrays arrive as results and as properties", async () => {
  const sampler = new Dfmux({ hostname, objname: "Sampler" });
  expect([[...sampler.WINDOW], sampler.TICKS]).toEqual([[0.5, 1], 2n ** 63n + 1n]);
  const grid = [Int32Array.of(0, 1, 2), Int32Array.of(3, 4, 5)];
  const vectors = [Float64Array, Float32Array, Float32Array, Int16Array, Int8Array].map((kind) => kind.of(3, -2));
  expect(await sampler.arrays()).toEqual([grid, grid, 2.5, ...vectors, BigInt64Array.of(3n, -2n)]);
});

test.each([true, false])("with cbor %s, large integers and long exceptions arrive whole", async (cbor) => {
  const sampler = new Dfmux({ hostname, objname: "Sampler", cbor });
  expect(await sampler.numbers()).toEqual([
    2n ** 64n - 1n,
    2n ** 70n,
    -(2n ** 70n),
    { 1: "one" },
    { bytes: [1000, 70000] },
  ]);
  expect(await failureOf(sampler.fail_at_length())).toMatch(
    /failed: RuntimeError: PLL unlocked\n {2}on module 2\nReset the clock. $/,
  );
});

test("in JSON, a numpy property fails alone", () => {
  const sampler = new Dfmux({ hostname, objname: "Sampler", cbor: false });
  expect([sampler.UNITS.HZ, sampler.TICKS]).toEqual(["Hz", 2n ** 63n + 1n]);
  assertUserError(() => sampler.WINDOW, /WINDOW cannot be read.*ndarray/);
});

const ISOLATED = ["--map-root-user", "--net"];
const testIfIsolable = spawnSync("unshare", [...ISOLATED, "true"]).status === 0 ? test : test.skip;

testIfIsolable("the stock tuberd program, in a network namespace with only loopback", () => {
  const lines = [
    'const board = new Dfmux({ hostname: "127.0.0.1:18080" })',
    "const results = await board.tuber_context({ return_exceptions: true }, (c) => [c.add(1), c.fail(), c.add(2)])",
    "JSON.stringify([board.UNITS.HZ, results[0], results[1].message, results[2], await board.ch[1].scaled(2)])",
  ];
  const client = [process.execPath, GBT, ...lines.flatMap((line) => ["-e", line])];
  const args = [...ISOLATED, PYTHON, path.join(__dirname, "tuberd_stock.py"), "18080", ...client];
  const env = { ...PYTHON_ENV, GBT_HOME: scratchFolder() };
  const { status, stdout, stderr } = spawnSync("unshare", args, { env, encoding: "utf8", timeout: 100_000 });
  expect({ status, stderr }).toMatchObject({ status: 0 });
  expect(JSON.parse(stdout)).toEqual(["Hz", 2, "127.0.0.1:18080: fail failed: ValueError: no", 3, 40]);
});
