import http from "node:http";
import { assertClose, assertUserError } from "../../support/assertions";
import { BURST, STEADY_CHANNEL, observationWithInterference } from "../../support/interference";
import { simulatedFile } from "../../support/observations";
import { runGbt } from "../../support/processes";
import { createSession } from "../../support/session";

function opened(options) {
  const session = createSession();
  session.procs.filein(observationWithInterference("SIM_RFI", options));
  const image = () => session.workspace.plotter.figure().panels[0].layers[0];
  return { ...session, image, cell: (channel, integration) => image().values[integration * image().columns + channel] };
}

describe("waterfall", () => {
  test("a burst and a steady carrier both stand out, at their time and frequency", () => {
    const { procs, image, cell, takeOutput } = opened();
    procs.waterfall(1);
    // The radiometer noise is 0.5% a cell.
    assertClose(
      [cell(BURST.channel, BURST.integration), cell(BURST.channel, 4), cell(STEADY_CHANNEL, 0)],
      [50, 0, 50],
      3,
    );
    assertClose(image().y, [0, 20], 0.01);
    expect(takeOutput()).toMatch(/Seconds after .* UT +Excess over bandpass \(%\)[^]*frequency \(GHz\)/);
    const { x, columns } = image();
    procs.gettp(1, { intnum: 0 });
    assertClose(x[0] + ((x[1] - x[0]) * 300.5) / columns, procs.chantox(300), 1e-12);
  });

  test("it takes a polarization and a range of channels, and flags are blank", () => {
    const { procs, image, cell } = opened();
    procs.flag(1, { intnum: 2, bchan: 300, echan: 301 });
    procs.chan();
    procs.waterfall(1, { plnum: 1, bchan: 290, echan: 309 });
    expect(image().x).toEqual([289.5, 309.5]);
    expect([9, 10, 11, 12].map((column) => Number.isNaN(cell(column, 2)))).toEqual([false, true, true, false]);
    assertClose(cell(10, BURST.integration), 0, 3);
  });

  test("what does not exist is refused, with what does", () => {
    const { procs } = opened();
    assertUserError(() => procs.waterfall(9), /no scan 9.*1, 2/);
    assertUserError(() => procs.waterfall(1, { plnum: 4 }), /plnum.*0, 1/);
    assertUserError(() => procs.waterfall(1, { bchan: 5000 }), /0 to 1023/);
  });
});

describe("the page's server", () => {
  const sessions = [];
  afterEach(() => sessions.splice(0).forEach(({ procs }) => procs.plotter({ close: true })));

  function served(options) {
    const session = opened(options);
    sessions.push(session);
    const address = session.procs.plotter();
    const act = async (action) =>
      (await fetch(`${address}action`, { method: "POST", body: JSON.stringify(action) })).json();
    return { ...session, address, act };
  }

  function statusOf(address, { body, ...options } = {}) {
    return new Promise((resolve, reject) => {
      http
        .request(address, options, (response) => resolve(response.resume().statusCode))
        .on("error", reject)
        .end(body);
    });
  }

  /** Reads the stream of views until one satisfies. */
  function nextView(address, isWanted) {
    return new Promise((resolve) => {
      let text = "";
      const request = http.get(`${address}views`, (response) =>
        response.setEncoding("utf8").on("data", (more) => {
          text += more;
          const view = [...text.matchAll(/^data: (.*)\n/gm)].map(([, json]) => JSON.parse(json)).find(isWanted);
          if (view) resolve(view, request.destroy());
        }),
      );
    });
  }

  test("it answers only with the token, a loopback Host and its own Origin", async () => {
    const { address } = served();
    const { origin, port } = new URL(address);
    const post = (headers, body = '{"type":"unzoom"}') =>
      statusOf(`${address}action`, { method: "POST", headers, body });
    expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\da-f]{32}\/$/);
    expect({
      page: await statusOf(address),
      throughTunnel: await statusOf(address, { headers: { host: "localhost:9000" } }),
      ownOrigin: await post({ origin }),
      noToken: await statusOf(`${origin}/`),
      wrongToken: await statusOf(`${origin}/${"0".repeat(32)}/views`),
      otherHost: await statusOf(address, { headers: { host: `rebound.example:${port}` } }),
      otherOrigin: await post({ origin: "http://other.example" }),
      otherFile: await statusOf(`${address}gbt.cjs`),
      notJson: await post({}, "null"),
      tooLong: await post({}, " ".repeat(5000)),
    }).toEqual({
      ...{ page: 200, throughTunnel: 200, ownOrigin: 200 },
      ...{
        noToken: 403,
        wrongToken: 403,
        otherHost: 403,
        otherOrigin: 403,
        otherFile: 404,
        notJson: 400,
        tooLong: 413,
      },
    });
  });

  test("a port that is in use is refused in words, and a second call gives the same page", () => {
    const { address, procs } = served();
    assertUserError(() => createSession().procs.plotter({ port: Number(new URL(address).port) }), /it is in use/);
    expect(procs.plotter()).toBe(address);
  });

  test("a menu acts on the workspace, and a bad value changes nothing", async () => {
    const { act, procs } = served();
    procs.getps(1);
    expect(await act({ type: "choose", menu: "frame", value: "GAL" })).toEqual({ message: "setframe, 'GAL'" });
    expect(await act({ type: "choose", menu: "frame", value: "MARS" })).toMatchObject({ failed: true });
    expect(await act({ type: "choose", menu: "constructor" })).toMatchObject({ failed: true });
    expect(procs.getxframe()).toBe("GAL");
  });

  test.each(["unfreeze", "freeze"])(
    "after %s, a scan goes to the plot and to buffer 0, until undo",
    async (setting) => {
      const { act, procs, g, workspace } = served();
      procs.gettp(2);
      procs[setting]();
      const before = g.s[0];
      const { timestamp } = workspace.input.source.scans[0];
      await act({ type: "scan", scan: 1, timestamp, plnum: 1 });
      for (const spectrum of [procs.getplotterdc(), g.s[0]])
        expect(spectrum).toMatchObject({ scan_number: 1, units: "Ta", polarization_num: 1 });
      expect(workspace.undo()).toEqual(["getps, 1, ifnum=0, fdnum=0, plnum=1"]);
      expect(g.s[0]).toBe(before);
    },
  );

  test("the warnings of a clicked scan show on the page too, for as long as it is plotted", async () => {
    const { act, address, procs, workspace, warnings } = served();
    const zeroed = (row) => void (row.scan_number === 1 && row.integration === 1 && row.data.fill(0));
    procs.filein(simulatedFile(["OnOff"], { edit: zeroed }));
    await act({ type: "scan", scan: 1, timestamp: workspace.input.source.scans[0].timestamp });
    expect(warnings).toEqual([expect.stringMatching(/integration/)]);
    await act({ type: "choose", menu: "unit", value: "km/s" });
    const view = await nextView(address, ({ menus }) => menus.unit.chosen === "km/s");
    expect(view.warnings).toEqual(warnings);
    procs.gettp(2);
    procs.chan();
    workspace.plotter.flush();
    expect((await nextView(address, ({ menus }) => menus.unit.chosen === "Channels")).warnings).toEqual([]);
  });

  test("a result goes to buffer 0 too", async () => {
    const { act, procs, g, workspace } = served();
    procs.gettp(2);
    workspace.results.add("kept", g.s[0].with({ source: "KEPT" }));
    await act({ type: "result", name: "kept" });
    expect([procs.getplotterdc().source, g.s[0].source]).toEqual(["KEPT", "KEPT"]);
  });

  test("the polarization menu reloads a clicked scan, but never replaces later work", async () => {
    const { act, procs, g, workspace } = served();
    await act({ type: "scan", scan: 1, timestamp: workspace.input.source.scans[0].timestamp, plnum: 0 });
    await act({ type: "beam", plnum: 1 });
    expect(g.s[0].polarization_num).toBe(1);
    procs.boxcar(3);
    const smoothed = g.s[0];
    await act({ type: "beam", plnum: 0 });
    expect(g.s[0]).toBe(smoothed);
  });

  test("the page is told when the plot is not buffer 0, or not at the source's own rest", async () => {
    const { address, procs, workspace } = served();
    const view = () => (workspace.plotter.flush(), nextView(address, ({ figure }) => figure));
    procs.getps(1);
    procs.setvoffset(123);
    expect(await view()).toMatchObject({ differsFromCurrent: false, switches: { atRest: false } });
    procs.freeze();
    procs.scale(2);
    workspace.plotter.flush();
    await nextView(address, ({ differsFromCurrent }) => differsFromCurrent);
  });

  test("a scan that lacks the chosen feed gives its own, in the chosen polarization", async () => {
    const { act, procs, workspace } = served();
    const { timestamp } = workspace.input.source.scans[0];
    await act({ type: "scan", scan: 1, timestamp, fdnum: 3, plnum: 1 });
    expect(procs.getplotterdc()).toMatchObject({ feed_num: 0, polarization_num: 1 });
  });

  for (const repeated of [false, true]) {
    test(`a box flags the cells that it touches and no others${repeated ? ", though the scan number recurs" : ""}`, async () => {
      const { act, address, procs, workspace } = served({ repeated });
      const { source } = workspace.input;
      procs.chan();
      procs.waterfall(1, { instance: 0 });
      const { plotId } = await nextView(address, (view) => view.waterfall);
      const box = { type: "flag", x: [301.2, 299.9], y: [10.5, 12.5] };
      const flagged = () =>
        Array.from({ length: source.recordCount }, (_, record) =>
          source.flaggedChannels(record).map((range) => [record, range]),
        ).flat();
      expect(await act({ ...box, plotId: "an earlier plot" })).toMatchObject({ failed: true });
      expect(flagged()).toEqual([]);
      await act({ ...box, plotId });
      const expected = [...source.scans[0].records].filter(
        (r) => source.numbers("plnum")[r] === 0 && [5, 6].includes(source.numbers("int")[r]),
      );
      expect(expected).toHaveLength(4);
      expect(flagged()).toEqual(expected.map((record) => [record, [300, 301]]));
      await act({ type: "unflag" });
      expect(flagged()).toEqual([]);
    });
  }

  test("it does not keep a finished batch run alive", () => {
    const { status, stdout } = runGbt(["-e", "plotter"]);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^Plotter page: http:\/\/127\.0\.0\.1:\d+\/\w+\/\n$/)]);
  });
});
