import {
  UserError,
  defineCommand,
  filePath,
  integers,
  output,
  readLineMask,
  reals,
  texts,
  toggle,
} from "../../src/index";
import { inputDataSet, instanceOptions } from "../parts/records";
import {
  commonKeywords,
  foldKeywords,
  listKeyword,
  numberKeyword,
  scalingKeywords,
} from "../parts/calibration-keywords";

const { keepints: _keepints, align: _align, ...keywords } = commonKeywords;

const counted = (count: number, noun: string) => (count > 1 ? [`${count} ${noun}`] : []);

export const getmap = defineCommand({
  name: "getmap",
  summary: "Calibrate and clean every integration of a map, and append them to the output file for sdimaging.",
  details:
    "The reference is the average of a reference scan, interpolated in time if there are several, or else the two " +
    "ends of each row. A frequency-switched map needs neither. In the same pass each spectrum can lose its spikes and " +
    "its baseline, or be rejected for its noise, ripple or Tsys. What is left out is counted, and the buffers are " +
    "not changed. makecubes chooses all this by itself.",
  args: { scan: integers({ help: "The scans of the map." }) },
  options: {
    refscan: integers({ help: "The reference scan, or several." }),
    rowends: numberKeyword(
      "rowends",
      "Instead of refscan: how many integrations at each end of a row are off the source.",
    ),
    fitoff: toggle({ help: "Follow a drift with a straight line in time through the row's ends." }),
    fdnum: listKeyword("fdnum", "The feeds, such as seq(0, 15). By default the lowest that has data."),
    ...keywords,
    ifnum: listKeyword("ifnum", "The IFs. By default the lowest that has data."),
    plnum: listKeyword("plnum", "The polarizations. By default all."),
    gain: reals({ help: "A factor for each feed of fdnum, or for each polarization of each feed." }),
    nfit: numberKeyword(
      "nfit",
      "The order of each spectrum's baseline: 1 with regions, exclude or mask, else -1 for none.",
    ),
    regions: texts({ help: "The line-free ranges, in channels or with units. By default the inner 90% of the band." }),
    exclude: texts({ help: "Ranges that hold lines, such as ['-20km/s', '30km/s']." }),
    mask: filePath({ help: "A FITS cube that is 1 where there is emission, which the baseline then avoids." }),
    despike: toggle({ help: "Blank steps of over 10 times the noise between channels. It erases narrow lines too." }),
    maxnoise: numberKeyword("maxnoise", "Reject spectra with over this times the radiometer's noise; try 1.25."),
    maxripple: numberKeyword("maxripple", "Reject spectra that scatter by over this times their noise; try 2."),
    mintsys: numberKeyword("mintsys", "Reject spectra with a lower Tsys, in K."),
    maxtsys: numberKeyword("maxtsys", "Reject spectra with a higher Tsys, in K."),
    nofold: toggle({ help: "Leave a frequency-switched map unfolded." }),
    ...foldKeywords,
    ...instanceOptions,
    ...scalingKeywords,
    count: output({ type: "int32", help: "How many spectra were written." }),
  },
  examples: [
    "fileout, 'map.fits' & getmap, seq(14, 26), refscan=[13, 27]",
    "getmap, seq(14, 26), fdnum=seq(0, 15), vane=12, rowends=4, /fitoff, exclude=['-20km/s', '30km/s'], maxnoise=1.25",
  ],
  run(workspace, { refscan: ref, mask, gain, ...options }, { outputs }) {
    const { console, output } = workspace;
    const block = inputDataSet(workspace, options).getmap({
      ...options,
      ref,
      gain: gain && [...gain],
      mask: mask === undefined ? undefined : readLineMask(mask),
    });
    let count = 0;
    let notes: readonly string[] = [];
    function* usable() {
      for (const spectrum of block.usableIntegrations()) {
        if (count++ === 0) notes = [`in ${spectrum.units}`, ...spectrum.history.slice(1)];
        yield spectrum;
      }
    }
    output.append(usable());
    if (count === 0)
      throw new UserError(
        "Every integration of the map is blank, bad or rejected.",
        "See the warnings, and listflags.",
      );
    const countOf = (name: "scan" | "fdnum" | "ifnum") => new Set([...block].map((scan) => scan[name])).size;
    const parts = [
      `${countOf("scan")} scans`,
      ...counted(countOf("fdnum"), "feeds"),
      ...counted(countOf("ifnum"), "IFs"),
    ];
    if (!options.quiet)
      console.print(`Kept ${count} spectra of ${parts.join(" x ")} in ${output.state.name}, ${notes.join("; ")}`);
    outputs.count = count;
  },
});
