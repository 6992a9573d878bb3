import { defineCommand, fitSinusoids, integer, okOutput as ok } from "../../src/index";
import { general } from "../parts/columns";
import { modelbuffer, noremove, quiet, ret, width } from "../parts/parameters";
import { applyBaseline } from "../parts/stored-baseline";
import { storedRegions } from "../parts/stored-regions";

export const bsinusoid = defineCommand({
  name: "bsinusoid",
  summary: "Fit a standing wave to the baseline regions and subtract it.",
  details:
    "The model is a polynomial plus amplitude·sin(2π·channel/period + phase) for each wave, with the periods fitted too. It leaves the stored polynomial baseline alone.",
  args: { period: width({ optional: true, help: "A first guess, good to about 30%; searched for if left out." }) },
  options: {
    nwaves: integer({ min: 1, max: 10, default: 1, help: "How many sinusoids to fit." }),
    nfit: integer({ min: 0, max: 10, default: 0, help: "The order of the polynomial fitted with them." }),
    noremove,
    modelbuffer,
    quiet,
    ret,
    ok,
  },
  examples: ["bsinusoid", "bsinusoid, '1.6MHz', nfit=2, /noremove"],
  run(workspace, { period, nwaves, nfit, quiet, ...destination }, { outputs }) {
    const { g, current, console } = workspace;
    const options = { period, count: nwaves, order: nfit, regions: storedRegions(g), reporter: console };
    const { waves, values, rms } = fitSinusoids(current, options);
    applyBaseline(workspace, values, destination);
    for (const { amplitude, periodChannels, phaseRad } of quiet ? [] : waves) {
      const inMhz = g.line
        ? ` (${general((periodChannels * Math.abs(current.frequency_interval)) / 1e6, 0, 6)} MHz)`
        : "";
      console.print(
        `Amplitude ${general(amplitude, 0, 4)}, period ${general(periodChannels, 0, 6)} channels${inMhz}, phase ${phaseRad.toFixed(3)} rad`,
      );
    }
    if (!quiet) console.print(`Residual rms ${general(rms, 0, 4)}`);
    return (outputs.ret = {
      amplitude: Float64Array.from(waves, (wave) => wave.amplitude),
      period: Float64Array.from(waves, (wave) => wave.periodChannels),
      phase: Float64Array.from(waves, (wave) => wave.phaseRad),
      rms,
    });
  },
});
