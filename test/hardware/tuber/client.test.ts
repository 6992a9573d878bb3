import { remoteOf } from "../../../src/hardware/remote";
import { connectTuber } from "../../../src/hardware/tuber/connect";
import { Dfmux } from "../../../src/hardware/tuber/map/boards";
import { MGMEZZ04 } from "../../../src/hardware/tuber/map/readout";
import { simulateBoards } from "../../../src/hardware/tuber/simulator/start";
import { assertUserError } from "../../support/assertions";
import { failureOf, scriptedBoard } from "../../support/hardware";

async function boardThat(reply, attributes = {}) {
  const server = await scriptedBoard(reply);
  return { ...server, board: new Dfmux({ hostname: server.hostname, ...attributes }) };
}

const echo = (calls) => calls.map((call) => ({ result: call.args[0] }));

test("a call is a list of one, with the headers spelt as tuberd needs them", async () => {
  const { board, requests } = await boardThat(echo, { mezzanines: [null, new MGMEZZ04()] });
  await board.mezzanine[2].module[3].channel[4].set_frequency(5, { units: "Hz" });
  const kwargs = { units: "Hz", mezzanine: 2, module: 3, channel: 4 };
  expect(requests).toMatchObject([{ url: "/tuber" }]);
  expect(requests[0].calls).toEqual([{ object: "Dfmux", method: "set_frequency", args: [5], kwargs }]);
  expect(requests[0].headers.slice(0, 5)).toEqual([
    "Content-Type",
    "application/json",
    "Accept",
    "application/cbor, application/json",
    "Content-Length",
  ]);
});

test.each([
  ["an old server's success", '[{"result":6,"error":null}]', 6],
  ["a null result", '[{"result":null}]', null],
  ["bare NaN", '[{"result":[NaN,-Infinity]}]', [NaN, -Infinity]],
  ["a 64-bit integer", '[{"result":[18446744073709551615,-9007199254740993]}]', [2n ** 64n - 1n, -(2n ** 53n) - 1n]],
  ["a count of bytes", '[{"result":{"bytes":[1000,70000]}}]', { bytes: [1000, 70000] }],
  ["a fraction of a byte", '[{"result":{"bytes":[0.5]}}]', { bytes: [0.5] }],
  ["bytes", '[{"result":{"a":{"bytes":[97,98],"subtype":1}}}]', { a: Uint8Array.of(97, 98) }],
])("%s is a result", async (_, text, result) => {
  expect(await (await boardThat(() => text)).board.f()).toEqual(result);
});

test.each([
  ["an old server's failure", () => [{ result: null, error: { message: "no", source: "a.c" } }], /: f failed: no $/],
  ["a traceback", () => [{ error: { message: "Traceback:\n  x\nValueError: no\n" } }], /: f failed: ValueError: no $/],
  [
    "a message of two lines",
    () => [{ error: { message: "PLL unlocked\nreset it" } }],
    /failed: PLL unlocked\nreset it $/,
  ],
  ["neither key", () => [{}], /neither result nor error for f/],
  ["one error for the batch", () => ({ error: { message: "cannot encode" } }), /cannot encode The calls may have run/],
  ["a list of another length", () => [], /does not match the calls/],
  ["a web page", () => "<html>", /something other than JSON/],
  ["status 404", (_, response) => void response.writeHead(404).end(), /HTTP status 404/],
  ["a dropped connection", (_, response) => void response.destroy(), /Lost contact.*may have run/],
])("%s is an error, and the call is sent once", async (_, reply, error) => {
  const { board, requests } = await boardThat(reply);
  expect(await failureOf(board.f())).toMatch(error);
  expect(requests).toHaveLength(1);
});

test("a silent board fails by its timeout, and an absent one at once", async () => {
  const { board, close, hostname } = await boardThat(() => undefined, { timeout: 0.2 });
  expect(await failureOf(board.f())).toMatch(/no answer in time/);
  close();
  expect(await failureOf(new Dfmux({ hostname }).f())).toMatch(/Cannot reach 127.0.0.1:\d+.*Nothing was sent/);
});

test("a board's warnings are passed on", async () => {
  const warn = jest.spyOn(process, "emitWarning").mockImplementation(() => undefined);
  await (await boardThat(() => [{ result: 1, warnings: ["hot"] }])).board.f();
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/: f: hot$/), "GbtWarning"]]);
  warn.mockRestore();
});

test("nested objects and containers are called by path", async () => {
  const item = { methods: { get: { __signature__: "(self, a, b=1)" } }, properties: { size: 3 } };
  const description = {
    methods: {},
    properties: { serial: "7" },
    objects: { ch: { keys: 2, values: item }, by: { keys: ["x"], values: [item] } },
  };
  const { hostname } = await scriptedBoard((calls) =>
    calls.map((call) => ({ result: call.resolve ? description : call.object })),
  );
  const board = await connectTuber(hostname, "Dfmux");
  expect([board.serial, board.ch.length, board.ch[0].size]).toEqual(["7", 2, 3]);
  expect(await board.ch[1].get()).toEqual(["Dfmux", ["ch", 1]]);
  expect(await board.tuber_context((ctx) => ctx.by.x.get())).toEqual([["Dfmux", ["by", "x"]]]);
  expect(await board.ch[1].get.help()).toBe("get(a, b=1)");
});

describe("a context", () => {
  test("sends its queue as one request, with the values as they were, and can be used again", async () => {
    const { board, requests } = await boardThat(echo);
    const ctx = board.tuber_context({ module: 2 });
    const list = [1];
    const futures = [ctx.f(list, { module: 1, other: 3 }), ctx.g(2)];
    list.push(9);
    expect(await board.direct(0)).toBe(0);
    assertUserError(() => futures[0].result(), /f has no result yet/);
    expect(await ctx.flush()).toEqual([[1], 2]);
    expect(futures.map((future) => future.result())).toEqual([[1], 2]);
    expect(await ctx.flush()).toEqual([]);
    ctx.h(3);
    await ctx[Symbol.asyncDispose]();
    expect(requests.map(({ calls }) => calls.map(({ method }) => method).join())).toEqual(["direct", "f,g", "h"]);
    expect(requests[1].calls[0].kwargs).toEqual({ module: 2, other: 3 });
  });

  test("is flushed by awaiting its futures", async () => {
    const { board, requests } = await boardThat(echo);
    const results = await board.tuber_context(async (ctx) => {
      const [a, b] = await Promise.all([ctx.f(1), ctx.f(2)]);
      ctx.f(a + b);
    });
    expect(results).toEqual([1, 2, 3]);
    expect(requests.map(({ calls }) => calls.length)).toEqual([2, 1]);
  });

  test("sends nothing if its body fails", async () => {
    const { board, requests } = await boardThat(echo);
    let future;
    const body = (ctx) => {
      future = ctx.f(1);
      throw new RangeError("mine");
    };
    await expect(board.tuber_context(body)).rejects.toThrow("mine");
    expect(future.exception().message).toMatch(/not sent/);
    expect(requests).toEqual([]);
  });

  test("fails every future when the batch fails", async () => {
    const ctx = (await boardThat(() => ({ error: { message: "bad" } }))).board.tuber_context();
    const futures = [ctx.f(), ctx.g()];
    expect(await failureOf(ctx.flush())).toMatch(/bad/);
    for (const future of futures) assertUserError(() => future.result(), /bad/);
  });
});

describe.each(["old", "tuberd"])("a simulated board of the family %s", (family) => {
  let simulation, board;
  beforeAll(async () => (simulation = await simulateBoards({ family })));
  beforeEach(() => (board = new Dfmux({ hostname: simulation.hostnames[0] })));
  afterAll(() => simulation.close());

  test("gives its constants with no await, and refuses a mistyped one", () => {
    expect(board.TEMPERATURE_SENSOR.MB_PHY).toBe("MOTHERBOARD_TEMPERATURE_PHY");
    assertUserError(() => board.UNITS.HERTZ, /UNITS has no HERTZ.*HZ, NORMALIZED/);
    assertUserError(() => board.UNIT, /has no UNIT. Did you mean UNITS/);
  });

  test("describes its methods", async () => {
    await board.tuber_resolve();
    expect(await remoteOf(board).names()).toEqual(expect.arrayContaining(["get_fir_stage", "UNITS"]));
    expect(await board.set_fir_stage.help()).toMatch(/^Choose the stage.*\n\nset_fir_stage\(stage\)/);
    expect(await failureOf(board.get_fir_stag())).toMatch(/Did you mean get_fir_stage/);
    expect(await board._sleep(0)).toBeNull();
  });

  test("raises the first error when the context closes, and settles every future", async () => {
    let futures;
    const closing = board.tuber_context(
      (ctx) => (futures = [ctx.set_fir_stage(2), ctx.set_fir_stage(9), ctx.get_fir_stage()]),
    );
    expect(await failureOf(closing)).toMatch(/set_fir_stage failed: .*from 0 to 6/);
    expect(futures[0].exception()).toBeNull();
    if (family === "old") expect(futures[2].result()).toBe(2);
    else assertUserError(() => futures[2].result(), /preceding call/);
  });

  test("does not raise again an error that the body caught", async () => {
    const [error] = await board.tuber_context((ctx) => ctx.set_fir_stage(9).then(null, () => undefined));
    expect(error.message).toMatch(/from 0 to 6/);
  });

  test("with return_exceptions runs on and lists the errors", async () => {
    const results = await board.tuber_context({ return_exceptions: true }, (ctx) => [
      ctx.set_fir_stage(3),
      ctx.nope(),
      ctx.get_fir_stage(),
    ]);
    expect(results).toEqual([null, expect.any(Error), 3]);
  });
});
