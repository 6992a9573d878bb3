import { choice, defineCommand, filePath, flagOptions, integer, output, saveForecast, text } from "../../src/index";
import { inputDataSet, instanceOptions } from "../parts/records";
import * as keyword from "../parts/calibration-keywords";

const { ifnum, fdnum, plnum, intnum, eqweight, quiet, status, listKeyword, numberKeyword } = keyword;
const shared = { ifnum, plnum, intnum, eqweight, quiet, ...instanceOptions, ...flagOptions, status };
const kelvins = (value: number) => `${value.toFixed(2)} K`;

export const vanecal = defineCommand({
  name: "vanecal",
  summary: "Measure the system temperature of each feed from a VANE scan and the SKY scan after it.",
  details:
    "Tsys* = Tcal / median((vane − sky) / sky), which is already corrected for the atmosphere. Tcal is " +
    "(Tatm − 2.725) + (Twarm − Tatm) · exp(tau / sin el), or without tau= and tatm= or a forecast the vane's own temperature. " +
    "To calibrate with a vane, give vane= to getps, getfs, getnod, getsigref, subbeamnod or getmap.",
  args: { scan: integer({ optional: true, help: "The VANE scan." }) },
  options: {
    fdnum: listKeyword("fdnum", "The feeds. By default all."),
    nfd: integer({ min: 1, help: "Only feeds 0 to nfd − 1." }),
    tcal: numberKeyword("tcal", "The calibration temperature in K, instead of that formula."),
    ...keyword.opacityKeywords,
    tau: numberKeyword("tau", "The zenith opacity."),
    tatm: keyword.tatm,
    twarm: keyword.twarm,
    ...shared,
    tsys: output({ help: "Tsys* in K, for each feed." }),
  },
  examples: ["vanecal, 329, tau=0.1, tatm=260", "vanecal, 329, fdnum=1, tcal=272, tsys=tsys"],
  run(workspace, { nfd, quiet, ...options }, { outputs }) {
    const fdnum =
      options.fdnum ?? (nfd === undefined ? undefined : Array.from({ length: Math.min(nfd, 1024) }, (_, i) => i));
    const feeds = inputDataSet(workspace, options).vanecal({ ...options, fdnum });
    const tsys = Float64Array.from(feeds, (feed) => feed.tsys);
    const known = tsys.filter(Number.isFinite);
    const mean = known.reduce((sum, value) => sum + value, 0) / known.length;
    const [{ tcal, twarm }] = feeds;
    const temperatures = Object.entries({ Tcal: tcal, Twarm: twarm, Tatm: options.tatm ?? NaN });
    const lines = [
      "FDNUM  FEED    Tsys*",
      ...feeds.map(
        (f) => `${String(f.fdnum).padStart(5)}${String(f.feed).padStart(6)}${f.tsys.toFixed(2).padStart(9)}`,
      ),
      temperatures.flatMap(([name, value]) => (Number.isNaN(value) ? [] : `${name}: ${kelvins(value)}`)).join("  "),
      `Mean Tsys*: ${kelvins(mean)}`,
    ];
    if (!quiet) workspace.console.print(lines.join("\n"));
    outputs.tsys = tsys.length === 1 ? tsys[0] : tsys;
    return { feeds, mean };
  },
});

export const calseq = defineCommand({
  name: "calseq",
  summary: "Measure the gain and system temperature from a W-band calibration sequence.",
  details:
    "gain = (Twarm − Tcold) / median(warm − cold), and Tsys = gain · median(sky). With method='mean' these are " +
    "dysh's means over the central 80% of the band, and Tcold = 54 − 0.6 · (GHz − 77) K. " +
    "To calibrate with a sequence, give calseq= to getps, getfs, getnod, getsigref, subbeamnod or getmap.",
  args: { scan: integer({ optional: true, help: "The CALSEQ scan." }), gain: output({ help: "K per count." }) },
  options: {
    fdnum,
    tcold: keyword.tcold,
    twarm: keyword.twarm,
    method: choice(["median", "mean"], { help: "The observatory's medians (the default), or dysh's central means." }),
    ...shared,
    tsys: output({ help: "The system temperature in K." }),
  },
  examples: ["calseq, 130, gain, ifnum=1, fdnum=0", "calseq, 130, ifnum=1, method='mean', tsys=tsys"],
  run(workspace, { quiet, ...options }, { outputs }) {
    const result = inputDataSet(workspace, options).calseq(options);
    const { ifnum, fdnum, plnum, tsys, gain, twarm, tcold } = result;
    if (!quiet) {
      workspace.console.print(
        `Twarm: ${kelvins(twarm)}  Tcold: ${kelvins(tcold)}\n` +
          `(IF:${ifnum} FD:${fdnum} PL:${plnum})  Tsys: ${kelvins(tsys)}  Gain: ${gain.toExponential(5)} K per count`,
      );
    }
    Object.assign(outputs, { gain, tsys });
    return result;
  },
});

export const gettcal = defineCommand({
  name: "gettcal",
  summary: "Measure the noise diode's temperature on a flux calibrator; its spectrum goes to buffer 0.",
  details:
    "Tcal = Ta · (diode on − diode off) / (on source − off source), where Ta is what the calibrator gives through " +
    "the atmosphere and aperture. Fluxes are those of Perley and Butler (2017). Give tcal= the number, or the spectrum itself.",
  args: {
    scan: integer({ optional: true, help: "Either scan of an OnOff or OffOn pair, or the scan on the calibrator." }),
    ref: integer({ optional: true, help: "The reference scan, if the two are not a pair." }),
  },
  options: {
    fdnum,
    sampler: keyword.sampler,
    name: text({ help: "The calibrator, such as '3C286', if the source's name does not say." }),
    flux: numberKeyword("flux", "The flux density in Jy, instead of the catalogue's."),
    ...keyword.opacityKeywords,
    ...keyword.apertureKeywords,
    ...shared,
    tcal: output({ help: "Tcal in K, over the central 80% of the band." }),
  },
  examples: ["gettcal, 226, tcal=tcal", "gettcal, 226, 227, flux=15.1, tau=0.01, ap_eff=0.7"],
  run(workspace, { quiet, ...options }, { outputs }) {
    const { spectrum, ...result } = inputDataSet(workspace, options).gettcal(options);
    workspace.replaceCurrent(spectrum);
    if (!quiet) {
      workspace.console.print(
        `${options.name ?? spectrum.source}: ${result.flux.toFixed(3)} Jy  tau: ${result.tau.toFixed(3)}  ` +
          `ap_eff: ${result.ap_eff.toFixed(3)}  Tcal: ${result.tcal.toFixed(4)} K (header: ${result.headerTcal.toFixed(4)} K)`,
      );
    }
    outputs.tcal = result.tcal;
    return result;
  },
});

export const getforecast = defineCommand({
  name: "getforecast",
  summary: "Save the observatory's forecast of opacity and Tatm for the open data, to give to weather= anywhere.",
  details: "It runs getForecastValues, from the path or from GBT_FORECAST, for every hour and tuning of the data.",
  args: { file: filePath({ help: "The text file to write." }) },
  examples: ["getforecast, 'weather.txt' & getps, 32, units='Jy', ap_eff='gbt', weather='weather.txt'"],
  run(workspace, { file }) {
    workspace.requireLineMode("getforecast");
    workspace.console.print(`Wrote ${saveForecast(workspace.input.source, file)} values to ${file}.`);
  },
});
