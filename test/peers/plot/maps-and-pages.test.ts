import { gridToCube, writeSdfits } from "../../../src/index";
import { mapRow } from "../../imaging/maps";
import { assertClose } from "../../support/assertions";
import { launchChromium, openPlotter } from "../../support/browser";
import { scratchFolder } from "../../support/files";

const KMPS_PER_CHANNEL = 299792.458 / 1420e3;

let browser;
let gbt;
let cube;

/** 5 x 5 pointings an arcminute apart about 10h, +60°. Each holds its number times the channel; channel 6 is blank. */
beforeAll(async () => {
  const folder = scratchFolder();
  const rows = Array.from({ length: 25 }, (_, i) => {
    const samples = Array.from({ length: 8 }, (_, channel) => (channel === 6 ? NaN : (i + 1) * channel));
    return mapRow(150 - (2 * ((i % 5) - 2)) / 60, 60 + (Math.floor(i / 5) - 2) / 60, samples, { scan_number: i + 1 });
  });
  writeSdfits(`${folder}/rows.fits`, rows);
  cube = `${folder}/cube.fits`;
  const grid = { cell: "1arcmin", imsize: 5, gridfunction: "box", phasecenter: "J2000 150deg 60deg" };
  gridToCube({ infiles: [`${folder}/rows.fits`], outfile: cube, ...grid });
  browser = await launchChromium();
  gbt = await openPlotter(browser, []);
});

afterEach(() => expect(gbt.problems).toEqual([]));

afterAll(async () => {
  await gbt?.close();
  await browser?.close();
});

async function show(line) {
  await gbt.type(line);
  await gbt.settled();
}

async function readoutAt(pixel) {
  await gbt.page.mouse.move(...pixel);
  const pairs = await gbt.page.$$eval("#readout div", (items) =>
    items.map((item) => [...item.children].map((part) => part.textContent)),
  );
  return Object.fromEntries(pairs);
}

async function placeOn(selector, [x, y]) {
  const box = await gbt.page.locator(selector).boundingBox();
  return [box.x + x * box.width, box.y + (1 - y) * box.height];
}

const screenshot = (name) =>
  process.env.GBT_SCREENSHOTS && gbt.page.screenshot({ path: `${process.env.GBT_SCREENSHOTS}/${name}.png` });
const seconds = (text) => text.split(":").reduce((sum, part) => 60 * sum + Number(part), 0);

test("a map reads out the sky: two arcminutes east at +60° are 16 seconds of time", async () => {
  await show(`channelmap, '${cube}', 2`);
  const read = await readoutAt(await gbt.pixelAt([0.1, 0.7]));
  assertClose(seconds(read["J2000 RA"]), 10 * 3600 + 16, 0.2);
  assertClose(seconds(read.Dec), 60 * 3600 + 60, 1.5);
  expect(Number(read["Intensity, Ta (K)"])).toBe(16 * 2);
});

test("a click shows the pixel's spectrum beside the map, and a button puts it into buffer 0", async () => {
  const { page, acting } = gbt;
  await show(`momentmap, '${cube}', 0`);
  await acting(async () => page.mouse.click(...(await gbt.pixelAt([0.1, 0.7]))));
  await page.getByText("Pixel 0, 3 at J2000 10:00:16.0 +60:01:00").waitFor();
  // The velocity falls as the channel rises, so channel 3 lies 4/7 of the way along.
  const place = await placeOn("#pixel-chart .u-over", [4 / 7, 0.5]);
  assertClose(parseFloat((await readoutAt(place)).x), -3 * KMPS_PER_CHANNEL, 0.01);
  await acting(() => page.mouse.click(...place));
  await page.getByText("Channel 3,").waitFor();
  await screenshot("cube");
  await acting(() => page.click("#load-pixel"));
  expect(await gbt.value("[...g.s[0].data]")).toEqual([0, 16, 32, 48, 64, 80, null, 112]);
});

test("the slider steps through the channels, blank ones too, and keeps the zoom", async () => {
  const { page, acting } = gbt;
  await show(`channelmap, '${cube}', 5 & setx, -100, 100`);
  await page.focus("#channel");
  await acting(() => page.keyboard.press("ArrowRight"));
  await page.getByText(/Channel 6,.*blank/).waitFor();
  await acting(() => page.keyboard.press("ArrowRight"));
  await page.getByText("Channel 7,").waitFor();
  const shown = await gbt.value(
    "[workspace.plotter.figure().panels[0]].map(({ x, layers }) => [x.range, layers[0].values[12]])[0]",
  );
  expect(shown).toEqual([[100, -100], 13 * 7]);
});

test("IDL's panels are painted where the script put them, and cursor takes a click there", async () => {
  const { page } = gbt;
  await show(
    "!p.multi = [0, 2, 1] & plot, [0, 1], xtitle='s!U-1!N' & plot, [0, 10], [0, 100], position=[0.6, 0.2, 0.9, 0.8]",
  );
  await show(
    "!p.multi = 0 & polyfill, [0, 5, 5, 0], [0, 0, 50, 50], color=cgcolor('navy') & xyouts, 0.5, 0.9, '<b>', /normal",
  );
  const colourAt = ([x, y]) =>
    page.$eval(
      "canvas.page",
      (canvas, [x, y]) => [
        ...canvas.getContext("2d").getImageData(x * canvas.width, (1 - y) * canvas.height, 1, 1).data,
      ],
      [x, y],
    );
  expect([await colourAt([0.72, 0.3]), await colourAt([0.85, 0.3])]).toEqual([
    [0, 0, 128, 255],
    [255, 255, 255, 255],
  ]);
  await screenshot("page");
  const clicked = gbt.type("cursor, x, y & print, x, y");
  await page.locator("#request").waitFor();
  await page.mouse.click(...(await placeOn("canvas.page", [0.75, 0.65])));
  assertClose((await clicked).split(/\s+/).map(Number), [5, 75], 0.5);
});

test("stacked panels line up, under a second axis", async () => {
  await show(`cubespectrum, '${cube}', 1, 1 & velo & topaxis, 'MHz' & setlabels, title='Two panels' & copy, 0, 1`);
  await show("cubespectrum, '" + cube + "', 4, 4 & scale, 1000 & addpanel, 1, height=0.5, label='corner'");
  const [upper, lower] = await Promise.all(
    (await gbt.page.locator("#panels .u-over").all()).map((each) => each.boundingBox()),
  );
  await screenshot("stack");
  assertClose([lower.x, lower.width, lower.height], [upper.x, upper.width, upper.height / 2], 1);
});
