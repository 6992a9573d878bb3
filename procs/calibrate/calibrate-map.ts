import { UserError, defineCommand, integers, output } from "../../src/index";
import { inputDataSet, instanceOptions } from "../parts/records";
import { commonKeywords, fdnum, listKeyword, numberKeyword, scalingKeywords } from "../parts/calibration-keywords";

const { keepints: _keepints, align: _align, ...keywords } = commonKeywords;

export const getmap = defineCommand({
  name: "getmap",
  summary: "Calibrate every integration of a map, and append them to the output file for sdimaging.",
  details:
    "The reference is the average of a reference scan, interpolated in time if there are several, or else the " +
    "average of the two ends of each row. Blank and bad integrations are left out, and the buffers are not changed. " +
    "For a frequency-switched map use getfs with /keepints.",
  args: { scan: integers({ help: "The scans of the map." }) },
  options: {
    refscan: integers({ help: "The reference scan, or several." }),
    rowends: numberKeyword(
      "rowends",
      "Instead of refscan: how many integrations at each end of a row are off the source.",
    ),
    fdnum,
    ...keywords,
    plnum: listKeyword("plnum", "The polarizations. By default all."),
    ...instanceOptions,
    ...scalingKeywords,
    count: output({ type: "int32", help: "How many spectra were written." }),
  },
  examples: ["fileout, 'map.fits' & getmap, seq(14, 26), refscan=[13, 27]", "getmap, seq(14, 26), rowends=4"],
  run(workspace, { refscan: ref, ...options }, { outputs }) {
    const { console, output } = workspace;
    const block = inputDataSet(workspace, options).getmap({ ...options, ref });
    let count = 0;
    let notes: readonly string[] = [];
    function* usable() {
      for (const spectrum of block.usableIntegrations()) {
        if (count++ === 0) notes = [`in ${spectrum.units}`, ...spectrum.history.slice(1)];
        yield spectrum;
      }
    }
    output.append(usable());
    if (count === 0) throw new UserError("Every integration of the map is blank or bad.", "See listflags.");
    if (!options.quiet)
      console.print(`Kept ${count} spectra of ${block.length} scans in ${output.state.name}, ${notes.join("; ")}`);
    outputs.count = count;
  },
});
