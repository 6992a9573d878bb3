import fs from "node:fs";
import path from "node:path";
import { savedForecast } from "../../../src/calibration/weather/saved-forecast";
import { assertClose, assertUserError } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { PEAK_K, openDataSet, peakOf, sessionOn, simulatedFile } from "../../support/observations";

function saved(text, name = "weather.txt", folder = scratchFolder()) {
  fs.writeFileSync(path.join(folder, name), text);
  return path.join(folder, name);
}

const ask = (file, frequencyGHz, mjd, quantity = "Opacity", warnings = []) =>
  savedForecast(file)({ quantity, frequencyGHz, mjd }, { warn: (text) => warnings.push(text) });

const groups = (middle) => `{{0.01 0.001 0 0 0} 1e-5} {{${middle}} 2e-4} {{0.1 0 0 0 0 0 1e-13} 0.3}`;
const FIRST = groups("6.115230543 -0.662152384 0.02742580226 -4.972379958e-4 3.435006815e-6");
const SECOND = groups("2.958583249 -0.3473611914 0.01545390878 -3.03746247e-4 2.258492467e-6");
const VALUES = `# saved
Opacity(23.7,60722) = 0.3000
Opacity(23.7,60722.125) = 0.1000
Opacity( 25.0, 60722.00 )=0.2750
Opacity(25,60722.125)  =  0.0750
Opacity(25,60722.25) = -9999
Tatm(25,60722) = 270.5
`;

function archive() {
  const folder = scratchFolder();
  saved(`60722 ${FIRST}\n`, "CoeffsOpacityFreqList_avrg_60000_60723.txt", folder);
  saved(`60723.0 ${SECOND}\n`, "CoeffsOpacityFreqList_avrg.txt", folder);
  saved(`60722 ${groups("265 0.2")}\n`, "CoeffsTatmFreqList_avrg.txt", folder);
  return folder;
}

test.each([
  [
    "coefficients",
    () => saved(`# Frequency Bands: 2 22 50 67 116\nOpacity(60722) = ${FIRST}\r\nOpacity(60723) = ${SECOND}`),
  ],
  ["the archive", archive],
])("%s give the observatory's saved values", (_, make) => {
  const file = make();
  const values = [60722, 60723].flatMap((mjd) => [25, 43].map((GHz) => ask(file, GHz, mjd)));
  assertClose(values, [0.275003, 0.56269, 0.069435, 0.167713], 1e-6);
  assertClose(
    [1.4, 22, 100].map((GHz) => ask(file, GHz, 60722)),
    [0.012, 0.032, 0.2],
    1e-12,
  );
  const warnings = [];
  assertClose(ask(file, 25, 60722.25, "Opacity", warnings), 0.75 * 0.275003 + 0.25 * 0.069435, 1e-6);
  expect(warnings).toEqual([expect.stringMatching(/24 hours/)]);
});

test("the archive's file names tell Tatm from the opacity", () => {
  assertClose(ask(archive(), 25, 60722, "Tatm"), 270, 1e-12);
});

test("values are interpolated in time and frequency, and a damaged line is counted", () => {
  const file = saved(`${VALUES}Opacity(25,607`);
  const warnings = [];
  assertClose(
    [ask(file, 24.35, 60722.0625), ask(file, 23.69, 60722), ask(file, 25, 60722, "Tatm", warnings)],
    [0.1875, 0.3, 270.5],
    1e-9,
  );
  expect(warnings).toEqual([expect.stringMatching(/left out 1 line.*line 8/)]);
});

test.each([
  [25, 60721.9, /begins at MJD 60722/],
  [23.7, 60722.2, /ends at MJD 60722.125/],
  [25, 60722.2, /unknown \(-9999\)/],
  [30, 60722, /no Opacity at that frequency/],
  [55, 60722, /not 55.0 GHz/],
])("%d GHz at MJD %d is refused", (GHz, mjd, pattern) => {
  assertUserError(() => ask(saved(VALUES), GHz, mjd), pattern);
});

test("a file or folder that is no forecast is refused", () => {
  assertUserError(() => ask(saved("Error: no such date\n"), 25, 60722), /holds no forecast/);
  assertUserError(() => ask(scratchFolder(), 25, 60722), /no file of the weather archive/);
});

/** At the zenith, with integrations an hour apart from MJD 60722. */
function hourly(procedures, setup = {}) {
  const edit = (row) =>
    row.with({ elevation: 90, mjd: 60722 + row.integration / 24, date: "2025-02-16", utc: 3600 * row.integration });
  return simulatedFile(procedures, { channelCount: 64, restFrequenciesHz: [25e9], edit, ...setup });
}
const RISING = "Opacity(25,60722) = 0.1\nOpacity(25,60722.125) = 0.4\nTatm(25,60722) = 260\nTatm(25,60722.125) = 260\n";
const opacitiesOf = (block) => [...block[0]].map((spectrum) => Math.log((0.99 * peakOf(spectrum)) / PEAK_K));

test("each integration has the opacity of its own time", () => {
  const { data, warnings } = openDataSet(hourly(["OnOff"]));
  const block = data.getps({ scan: 1, units: "Ta*", weather: saved(RISING) });
  assertClose(opacitiesOf(block), [0.1, 0.2, 0.3], 1e-3);
  expect(block.timeaverage().history).toContain("Ta to Ta* with tau=0.1 (forecast)");
  expect(warnings).toEqual([]);
});

test("a vane takes the opacity and Tatm from the forecast", () => {
  const { data, warnings } = openDataSet(hourly(["Vane", "OnOff"], { tcalK: 0 }));
  const weather = saved(RISING);
  assertClose(data.vanecal({ scan: 1, weather, twarm: 280 })[0].tcal, 260 - 2.725 + 20 * Math.exp(0.1), 1e-6);
  const peak = (options) => peakOf(data.getps({ scan: 3, vane: 1, ...options }).timeaverage());
  assertClose(peak({ weather }), peak({ tau: 0.1, tatm: 260 }), 1e-6);
  expect(warnings).toEqual([]);
  assertUserError(() => peak({ weather: saved("Opacity(25,60722) = 0.1") }), /no Tatm.*give tatm=/);
});

describe("the observatory's program, as a mock", () => {
  afterEach(() => delete process.env.GBT_FORECAST);
  function install(body) {
    process.env.GBT_FORECAST = saved(`#!${process.execPath}\n${body}`, "get forecast; values");
    fs.chmodSync(process.env.GBT_FORECAST, 0o755);
  }
  const ANSWERS = `
    const args = process.argv.slice(2);
    const split = args.indexOf("-freqList");
    require("fs").appendFileSync(__filename + ".log", args.join(" ") + "\\n");
    for (const GHz of args.slice(split + 1)) for (const mjd of args.slice(3, split))
      console.log(args[1] + "(" + GHz + "," + mjd + ") = " + (args[1] === "Tatm" ? 260 : 0.1 + 2.4 * (mjd - 60722)).toFixed(4));`;

  test("it is asked once for each hour, and getforecast saves the same answers", () => {
    install(ANSWERS);
    const file = hourly(["OnOff"]);
    const { data } = openDataSet(file);
    for (const plnum of [0, 1])
      assertClose(opacitiesOf(data.getps({ scan: 1, plnum, units: "Ta*", forecast: true })), [0.1, 0.2, 0.3], 1e-3);
    const calls = fs.readFileSync(`${process.env.GBT_FORECAST}.log`, "utf8").trim().split("\n");
    expect(calls[0]).toBe("-type Opacity -timeList 60722 60722.04167 -freqList 25");
    expect(calls.length).toBeLessThanOrEqual(3);
    const weather = path.join(scratchFolder(), "saved.txt");
    sessionOn(file).procs.getforecast(weather);
    assertClose(opacitiesOf(data.getps({ scan: 1, units: "Ta*", weather })), [0.1, 0.2, 0.3], 1e-3);
  });

  test.each([
    [
      "says something else",
      () => install("console.log('Date is not in the archive')"),
      /It said "Date is not in the archive"/,
    ],
    ["fails", () => install(`${ANSWERS} process.exitCode = 1`), /gave no Opacity/],
    ["is missing", () => (process.env.GBT_FORECAST = path.join(scratchFolder(), "absent")), /not installed.*weather=/],
  ])("one that %s gives one clear error", (_, prepare, pattern) => {
    prepare();
    assertUserError(
      () => openDataSet(hourly(["OnOff"])).data.getps({ scan: 1, units: "Ta*", forecast: true }),
      pattern,
    );
  });
});
