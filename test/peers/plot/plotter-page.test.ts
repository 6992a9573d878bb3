import fs from "node:fs";
import { assertClose } from "../../support/assertions";
import { launchChromium, openPlotter } from "../../support/browser";
import { BURST, observationWithInterference } from "../../support/interference";
import { simulatedFile } from "../../support/observations";
import { runGbt } from "../../support/processes";

const HOSTILE = "<script>x()</script><b>";
/** A click lands on a whole pixel, and the plot has about 900 of them for 1023 channels. */
const CHANNEL_SLACK = 1.5;

let browser;
let gbt;

beforeAll(async () => {
  browser = await launchChromium();
  gbt = await openPlotter(browser, [`filein, '${observationWithInterference(HOSTILE)}'`]);
});

beforeEach(async () => {
  await gbt.type("getps, 1 & chan & unzoom & plotstyle, 'line' & showregion, /off");
  await gbt.settled();
});

afterEach(() => expect(gbt.problems).toEqual([]));

afterAll(async () => {
  await gbt?.close();
  await browser?.close();
});

const xRange = () => gbt.value("[...getxrange()]");

async function readoutAt(place) {
  await gbt.page.mouse.move(...(await gbt.pixelAt(place)));
  const pairs = await gbt.page.$$eval("#readout div", (items) =>
    items.map((item) => [...item.children].map((part) => part.textContent)),
  );
  return Object.fromEntries(pairs.map(([name, text]) => [name, parseFloat(text)]));
}

/** How many pixels of a part of the plot, given in fractions from its lower left, are of the spectrum's red. */
async function redPixels(from, to) {
  const corners = [await gbt.pixelAt(from), await gbt.pixelAt(to)];
  return gbt.page.evaluate(([[left, bottom], [right, top]]) => {
    const canvas = document.querySelector("canvas");
    const { x, y } = canvas.getBoundingClientRect();
    const { data } = canvas.getContext("2d").getImageData(left - x, top - y, right - left, bottom - top);
    return data.filter((red, i) => i % 4 === 0 && red > 150 && data[i + 1] < 120 && data[i + 3] > 60).length;
  }, corners);
}

test("a source named like markup stays text, and nothing comes from elsewhere", async () => {
  const { page, requests, address } = gbt;
  expect(await page.textContent("#title")).toBe(HOSTILE);
  expect(await page.textContent("#scans li span")).toBe(HOSTILE);
  expect(await page.locator("body script").count()).toBe(0);
  expect(requests.filter((url) => !url.startsWith(address))).toEqual([]);
});

test("while the page is open, show draws there and not on standard output", async () => {
  expect(await gbt.type("show")).toBe("");
});

test("the read-out gives the prompt's own channel, frequency, velocity and sample", async () => {
  const read = await readoutAt([0.25, 0.5]);
  assertClose(read.Channel, 1023 / 4, CHANNEL_SLACK);
  const [hz, mps, sample] = await gbt.value(
    `[1, 2].map((type) => chantox(${read.Channel}, { type })).concat(g.s[0].data[${read.Channel}])`,
  );
  assertClose([read.LSR, read.RADIO, read.Data], [hz / 1e6, mps / 1e3, sample], 0.05);
  assertClose(read.LSR, hz / 1e6, 0.0005);
});

test("dragging zooms, Shift-dragging pans, the wheel zooms, and a double click undoes it all", async () => {
  const { page, acting, drag, pixelAt, settled } = gbt;
  await acting(() => drag([0.25, 0.5], [0.75, 0.5]));
  assertClose(await xRange(), [255.75, 767.25], CHANNEL_SLACK);
  await settled();
  await page.keyboard.down("Shift");
  await acting(() => drag([0.5, 0.5], [0.3, 0.5]));
  await page.keyboard.up("Shift");
  await expectEventually(async () => assertClose(await xRange(), [358.05, 869.55], 2 * CHANNEL_SLACK));
  await page.mouse.move(...(await pixelAt([0.5, 0.5])));
  await acting(() => page.mouse.wheel(0, -347));
  await expectEventually(async () => assertClose(await xRange(), [485.9, 741.7], 2 * CHANNEL_SLACK));
  await acting(async () => page.mouse.dblclick(...(await pixelAt([0.5, 0.5]))));
  expect(await xRange()).toEqual([0, 1023]);
});

/** A slow drag tells the prompt of its zoom more than once. */
async function expectEventually(check, triesLeft = 200) {
  return check().catch((error) =>
    triesLeft > 0 ? gbt.settled().then(() => expectEventually(check, triesLeft - 1)) : Promise.reject(error),
  );
}

test("the menus act on the workspace, and follow it", async () => {
  const { page, acting, value, type, settled } = gbt;
  const choices = { unit: "km/s", frame: "BAR", veldef: "TRUE", style: "points" };
  for (const [menu, choice] of Object.entries(choices)) await acting(() => page.selectOption(`#${menu}`, choice));
  expect(await value("[getxunits(), getxframe(), getxveldef(), workspace.plotter.state.style]")).toEqual(
    Object.values(choices),
  );
  await type("setframe, 'LSR' & setveldef, 'RADIO'");
  await settled();
  expect(await page.inputValue("#frame")).toBe("LSR");
});

test("regions, model and line labels come and go", async () => {
  const { page, acting, value, type, settled } = gbt;
  const kinds = async () => (
    await settled(),
    value("workspace.plotter.figure().panels[0].layers.map(({ kind }) => kind)")
  );
  await type("nregion, [50, 250] & bshape, nfit=1, /noshow");
  for (const name of ["#regions", "#model"]) await acting(() => page.click(name));
  await acting(() => page.selectOption("#lines", "recombination"));
  expect([...new Set(await kinds())]).toEqual(["box", "curve", "rule"]);
  expect(await page.inputValue("#lines")).toBe("recombination");
  expect(await page.getAttribute("#model", "aria-pressed")).toBe("true");
  for (const name of ["#regions", "#model"]) await acting(() => page.click(name));
  await acting(() => page.selectOption("#lines", "none"));
  expect(await kinds()).toEqual(["curve"]);
});

test("light and dark", async () => {
  const background = () => gbt.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  await gbt.page.click("#theme");
  expect(await background()).toBe("rgb(20, 23, 28)");
  await gbt.page.click("#theme");
  expect(await background()).toBe("rgb(255, 255, 255)");
});

test("the mouse serves setregion, and the menus stay live while it waits", async () => {
  const { page, type, value, acting, pixelAt } = gbt;
  const marking = type("setregion");
  await page.locator("#request").waitFor();
  await acting(() => page.selectOption("#style", "histogram"));
  for (const [x, button] of [
    [0.1, "left"],
    [0.3, "left"],
    [0.5, "right"],
  ]) {
    // prettier-ignore
    await page.locator("#request").waitFor();
    await acting(async () => page.mouse.click(...(await pixelAt([x, 0.5])), { button }));
  }
  await marking;
  assertClose(await value("[g.nregion, ...g.regions[0]]"), [1, 102.3, 306.9], CHANNEL_SLACK);
});

test("the page zooms while the prompt computes, and the prompt catches up", async () => {
  const { page, type, drag, cwd } = gbt;
  const busy = type(
    `{ const fs = require("fs"); fs.writeFileSync("busy", ""); while (fs.existsSync("busy")) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20) }`,
  );
  while (!fs.existsSync(`${cwd}/busy`)) await page.evaluate(() => new Promise(requestAnimationFrame));
  await page.reload();
  await drag([0.5, 0.5], [0.75, 0.5]);
  assertClose((await readoutAt([0.5, 0.5])).Channel, 639.4, CHANNEL_SLACK);
  await gbt.acting(() => fs.rmSync(`${cwd}/busy`));
  await busy;
  assertClose(await xRange(), [511.5, 767.25], CHANNEL_SLACK);
});

test("a click plots a scan or a named result", async () => {
  const { page, acting, value, type } = gbt;
  await type(`workspace.results.add("kept", g.s[0].with({ source: "KEPT" }), "<i>an average</i>")`);
  await acting(() => page.click("#results .entry:enabled"));
  expect(await page.textContent("#results .entry:enabled i")).toBe("<i>an average</i>");
  expect(await value("[getplotterdc().source, g.s[0].source]")).toEqual(["KEPT", "KEPT"]);
  await acting(() => page.selectOption("#plnum", "1"));
  await acting(() => page.click("#scans .entry"));
  expect(await value("[getplotterdc().polarization_num, getplotterdc().units]")).toEqual([1, "Ta"]);
  await page.locator("#title", { hasText: HOSTILE }).waitFor();
});

test("what a clicked scan warns of stands above its plot, until another spectrum is shown", async () => {
  const zeroed = (row) => void (row.scan_number === 1 && row.integration === 1 && row.data.fill(0));
  const other = await openPlotter(browser, [`filein, '${simulatedFile(["OnOff"], { edit: zeroed })}'`]);
  try {
    await other.page.click("#scans .entry");
    expect(await other.page.textContent("#warnings li")).toMatch(/^Warning: .*integration/);
    await other.type("gettp, 2 & show");
    await other.page.waitForSelector("#warnings li", { state: "detached" });
  } finally {
    await other.close();
  }
});

test("a clicked scan is what gmeasure and gmoment both measure, until undo", async () => {
  const { page, acting, value, type, settled } = gbt;
  const measure = () => type("velo & gmeasure, 1, 0.5, brange=-100, erange=100 & gmoment, -100, 100");
  await acting(() => page.selectOption("#plnum", "0"));
  const typed = await measure();
  await type("gettp, 2");
  await acting(() => page.click("#scans .entry"));
  await settled();
  expect(await page.textContent(".chosen b")).toBe("1");
  expect(await measure()).toBe(typed);
  await type("undo");
  await settled();
  expect(await value("[g.s[0].scan_number, getplotterdc().scan_number]")).toEqual([2, 2]);
  expect(await page.locator(".chosen").count()).toBe(0);
});

test("the page says when it does not show buffer 0, and when a velocity is taken out", async () => {
  const { page, type, settled } = gbt;
  expect(await page.isVisible("#not-current")).toBe(false);
  await type("freeze & scale, 2 & unfreeze & setvoffset, 500");
  await settled();
  expect(await page.isVisible("#not-current")).toBe(true);
  expect(Object.keys(await readoutAt([0.5, 0.5]))).toEqual(["Channel", "LSR, offset", "RADIO, offset", "Data", "y"]);
  await type("setvoffset, 0");
});

test("a box dragged round a burst on the waterfall flags it, and can be undone", async () => {
  const { page, type, acting, drag, value, settled } = gbt;
  const sample = async () => (
    await type(`freeze & gettp, 1, intnum=${BURST.integration} & unfreeze`),
    value(`String(g.s[0].data[${BURST.channel}])`)
  );
  await type("waterfall, 1");
  await settled();
  await acting(() => drag([0.285, 0.52], [0.3, 0.58]));
  expect(await sample()).toBe("NaN");
  expect(await type("listflags")).toMatch(/ 1 +5 +0 +0 +0 +29\d +30\d +box1/);
  await settled();
  expect(await readoutAt([0.293, 0.55])).toMatchObject({
    Integration: BURST.integration,
    "Excess over bandpass (%)": NaN,
  });
  await acting(() => page.click("#unflag"));
  expect(Number(await sample())).toBeGreaterThan(0);
});

test("a saved journal replays what was done in the page", async () => {
  const own = await openPlotter(browser, [`filein, '${observationWithInterference()}'`, "getps, 1"]);
  const { page, type, acting, drag, settled, cwd } = own;
  const query =
    "console.log(JSON.stringify([getplotterdc().polarization_num, g.s[0].polarization_num, ...getxrange()]))";
  await acting(() => page.click("#scans .entry"));
  await acting(() => page.selectOption("#plnum", "1"));
  await acting(() => page.selectOption("#unit", "GHz"));
  await settled();
  await acting(() => drag([0.4, 0.5], [0.6, 0.5]));
  const live = await type(query);
  expect(live).toMatch(/^\[1,1,1\.41/);
  await type(".save replay.gbt");
  await own.close();
  expect(runGbt(["replay.gbt"], { cwd }).stdout).toContain(live);
});

test("a map keeps its shape, and the read-out names its axes", async () => {
  await gbt.type("lookmap");
  await gbt.settled();
  const [[left, bottom], [right, top]] = [await gbt.pixelAt([0, 0]), await gbt.pixelAt([1, 1])];
  const { x, y } = await gbt.value("(({ x, y }) => ({ x, y }))(workspace.plotter.figure().panels[0])");
  const pixelsPerArcsec = (right - left) / (x.range[0] - x.range[1]);
  assertClose(bottom - top, pixelsPerArcsec * (y.range[1] - y.range[0]), 2);
  const { "RA offset": east } = await readoutAt([0.25, 0.5]);
  assertClose(east, 0.75 * x.range[0] + 0.25 * x.range[1], 2 / pixelsPerArcsec);
});

test("in a narrow window the lists give way to the plot", async () => {
  const size = gbt.page.viewportSize();
  await gbt.page.setViewportSize({ width: 600, height: 500 });
  await gbt.page.locator("#sidebar").waitFor({ state: "hidden" });
  await gbt.page.setViewportSize(size);
  await gbt.page.locator("#sidebar").waitFor();
});

test("Save downloads the figure", async () => {
  const [download] = await Promise.all([gbt.page.waitForEvent("download"), gbt.page.selectOption("#save", "pdf")]);
  expect(fs.readFileSync(await download.path(), "latin1")).toMatch(/^%PDF-[^]*%%EOF\n$/);
});

test("at a million channels one spike shows, a frame costs a few points a pixel, and zooming fetches nothing", async () => {
  const { page, type, settled, requests, acting, drag } = gbt;
  await type(
    "show(g.s[0].with({ data: new Float32Array(2 ** 20).map((_, i) => (i === 2 ** 18 ? 20 : Math.sin(i * i))) }))",
  );
  await settled();
  expect(await redPixels([0.24, 0.5], [0.26, 0.9])).toBeGreaterThan(100);
  expect(await redPixels([0.3, 0.5], [0.99, 0.9])).toBe(0);
  await page.evaluate(() => {
    const { lineTo, fillRect, clearRect } = CanvasRenderingContext2D.prototype;
    Object.assign(CanvasRenderingContext2D.prototype, {
      clearRect(...area) {
        globalThis.pointCount = 0;
        clearRect.apply(this, area);
      },
      fillRect(...area) {
        globalThis.pointCount++;
        fillRect.apply(this, area);
      },
      lineTo(x, y) {
        globalThis.pointCount++;
        lineTo.call(this, x, y);
      },
    });
  });
  const requestCount = requests.length;
  await acting(() => drag([0.1, 0.5], [0.9, 0.5]));
  await settled();
  const pointCount = await page.evaluate(() => globalThis.pointCount);
  expect(pointCount).toBeGreaterThan(800);
  expect(pointCount).toBeLessThan(4 * 1280);
  expect(requests.slice(requestCount).filter((url) => url.includes("/array/"))).toEqual([]);
});
