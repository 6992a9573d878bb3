import { SdfitsWriter } from "../../../sdfits/write/writer";
import { RadiometerNoise } from "../../../simulate/noise";
import { scanPlans } from "../../../simulate/procedures";
import { DEFAULT_SETUP } from "../../../simulate/setup";
import { SimulatedTelescope } from "../../../simulate/telescope";
import { mjdFromUnixMs } from "../../../sky/time";
import type { Spectrum } from "../../../spectrum/spectrum";
import { PythonException } from "../../python-signature";
import type { Spectrometer } from "./backend";
import { bankFile } from "./folders";
import { STOKES_COUNTS } from "./parameters";
import type { Sky } from "./sky";
import type { Phase } from "./switching";

/** Integrations are told apart by DATE-OBS, which holds hundredths of a second. */
const SHORTEST_EXPOSURE_S = 0.02;
const MAX_SCAN_BYTES = 20e9;
const POLARIZATIONS = { CROSS: ["XX", "YY"], SELF: ["XX", "YY"], SELF1: ["XX"], SELF2: ["YY"] };

export interface ScanOrder {
  readonly bank: string;
  readonly dataFolder: string;
  readonly seed: number;
  readonly scanNumber: number;
  readonly startMs: number;
  readonly lengthS: number;
}

export interface Recording {
  readonly integrations: number;
  readonly exposureS: number;
  /** Appends all the rows of one integration to the bank's file, at once. */
  store(integration: number): void;
}

export function planRecording(order: ScanOrder, spectrometer: Spectrometer, sky: Sky): Recording {
  const { exposureS } = spectrometer.timing;
  const integrations = Math.min(Math.round(order.lengthS / exposureS), Math.floor((order.lengthS + 1) / exposureS));
  const phases = recordedPhases(spectrometer.timing.phases);
  requireFeasible(spectrometer, sky, phases.length, integrations);
  const rowsOf = startSimulation(order, spectrometer, sky, phases);
  const writer = new SdfitsWriter(bankFile(order.dataFolder, spectrometer.parameters.project_id, order.bank), {
    style: "raw",
  });
  const store = (integration: number) => {
    for (const row of rowsOf(integration)) writer.write(row);
    writer.flush();
  };
  return { integrations, exposureS, store };
}

/** A row for each pair of cal and sig/ref levels, however often the period returns to it. */
function recordedPhases(phases: readonly Phase[]): Phase[] {
  const merged: Phase[] = [];
  for (const phase of phases) {
    const same = merged.find(({ cal, reference }) => cal === phase.cal && reference === phase.reference);
    if (!same) merged.push({ ...phase });
    else [same.durationS, same.exposureS] = [same.durationS + phase.durationS, same.exposureS + phase.exposureS];
  }
  return merged.filter(({ exposureS }) => exposureS > 0);
}

function requireFeasible(spectrometer: Spectrometer, sky: Sky, phaseCount: number, integrations: number): void {
  const { parameters, offsetsHz, timing, bandwidthHz } = spectrometer;
  const rows = integrations * phaseCount * offsetsHz.length * STOKES_COUNTS[parameters.polarization];
  const lowestHz = sky.restFrequencyHz + Math.min(...offsetsHz) + Math.min(0, sky.throwHz) - bandwidthHz / 2;
  const problem = [
    phaseCount === 0 && "every switching state is blanked",
    timing.exposureS < SHORTEST_EXPOSURE_S && `the exposure must be at least ${SHORTEST_EXPOSURE_S} s`,
    rows * (4 * parameters.nchan + 1000) > MAX_SCAN_BYTES && "the scan would write more than 20 GB",
    lowestHz <= 0 && "the band would reach below 0 Hz; raise the status key RESTFREQ",
  ].find(Boolean);
  if (problem) throw new PythonException("Exception", `The simulated bank cannot record: ${problem}`);
}

function startSimulation(order: ScanOrder, spectrometer: Spectrometer, sky: Sky, phases: readonly Phase[]) {
  const { parameters, offsetsHz, timing, bandwidthHz } = spectrometer;
  const letter = order.bank.slice(-1);
  const bankIndex = letter.charCodeAt(0) - "A".charCodeAt(0);
  // Every scan of every bank has noise of its own, or On minus Off would cancel it.
  const seed = 2 * (1_000_003 * order.seed + 26 * order.scanNumber + bankIndex);
  const hasDiode = phases.some(({ cal }) => cal);
  const telescope = new SimulatedTelescope({
    project: parameters.project_id,
    channelCount: parameters.nchan,
    bandwidthHz: -bandwidthHz,
    restFrequenciesHz: offsetsHz.map((offsetHz) => sky.restFrequencyHz + offsetHz),
    polarizations: POLARIZATIONS[parameters.polarization],
    firstIfNumber: bankIndex * offsetsHz.length,
    integrationSeconds: timing.exposureS,
    tcalK: hasDiode ? DEFAULT_SETUP.tcalK : 0,
    seed,
  });
  const plans = scanPlans(sky.procedure, telescope.setup, 1);
  const plan = plans[sky.procseqn - 1];
  const frequencySwitched = { switch_state: "FSWITCH", switch_sig: hasDiode ? "FSW12" : "FSW12NOCAL" };
  const look = telescope.startScan(sky.procedure.source, mjdFromUnixMs(order.startMs), {
    scan_number: order.scanNumber,
    procseqn: sky.procseqn,
    procsize: plans.length,
    observer: parameters.observer,
    ...(phases.some(({ reference }) => reference) && frequencySwitched),
    ...plan.header,
  });
  const [{ pointing }] = plan.looks(0);
  const crossNoise = parameters.polarization === "CROSS" && new RadiometerNoise(seed + 1, parameters.nchan);

  return function* rowsOf(integration: number): Generator<Spectrum> {
    for (const { cal, reference, exposureS, durationS } of phases) {
      const header = {
        exposure: exposureS,
        duration: durationS,
        sig_state: Number(!reference),
        cal_state: Number(cal),
      };
      const rows = look(integration, [{ pointing, throwHz: reference ? sky.throwHz : 0, header }]);
      for (const row of crossNoise ? withCrossProducts(rows, crossNoise) : rows) {
        row.sampler_name = `${letter}${row.polarization_num + 1}_${row.if_number % offsetsHz.length}`;
        yield row;
      }
    }
  };
}

/** The sky and the diode are unpolarized, so XY and YX hold only noise, of σ = √(XX·YY / (2·Δν·t)). */
function withCrossProducts(selfProducts: readonly Spectrum[], noise: RadiometerNoise): Spectrum[] {
  return selfProducts.flatMap((yy, index) => {
    if (yy.polarization !== "YY") return [];
    const xx = selfProducts[index - 1];
    const level = xx.data.map((counts, channel) => Math.sqrt(Math.abs(counts * yy.data[channel])));
    const cross = ["XY", "YX"].map((polarization, offset) => {
      const noisy = level.slice();
      noise.apply(noisy, 1 / Math.sqrt(2 * xx.frequency_resolution * xx.exposure));
      const data = noisy.map((counts, channel) => counts - level[channel]);
      return xx.with({ data, polarization, polarization_num: 2 + offset });
    });
    return [xx, yy, ...cross];
  });
}
