// A helper of results/spectra-ahead.ts. Whatever fails here is left to the main thread, which meets the fault itself.
import { workerData } from "node:worker_threads";
import { HEADER_FIELDS } from "../../spectrum/header";
import { withoutMixingAhead } from "../arithmetic/mix-ahead";
import { integrationsAhead, type Calibration } from "../calibration";
import { DataSet } from "../data-set";
import {
  BATCH_STATES,
  PATIENCE_MS,
  calibrationKey,
  type Batch,
  type BatchJob,
  type SentBatch,
  type SentSpectrum,
} from "../results/batch-job";
import { calibratedIntegration } from "../results/scan-average";
import { ScanBlock } from "../results/scan-block";

/** The main thread would get to the nearest batches before a helper had finished them. */
const LEAD_BATCHES = 2;

const { path, fingerprint, mode, options, batches, states, mostAhead, results } = workerData as BatchJob;
const warnings: string[] = [];

function repeatedCall(): Map<string, Calibration> | undefined {
  const data = new DataSet(path, { reporter: { warn: (text) => warnings.push(text), progress: () => undefined } });
  const block: unknown = data[mode](options as never);
  if (data.recordSource.fingerprint?.() !== fingerprint || !(block instanceof ScanBlock)) return undefined;
  // The main thread has said all this already.
  warnings.length = 0;
  const calibrations = [...block].flatMap((scan) => scan.calibrations("chosen"));
  return new Map(calibrations.map((calibration) => [calibrationKey(calibration), calibration]));
}

function toSend(calibration: Calibration, index: number): SentSpectrum | undefined {
  const { spectrum, faults } = calibratedIntegration(calibration, index);
  if (faults?.some(({ rows }) => rows !== calibration.rows)) return undefined;
  return {
    data: spectrum.data,
    fields: HEADER_FIELDS.map((name) => spectrum[name]),
    history: spectrum.history,
    faults: faults?.map(({ reason, record }) => ({ reason, record })),
    warnings: warnings.splice(0),
  };
}

function spectraOf({ first, end }: Batch, calibration: Calibration): SentSpectrum[] | undefined {
  try {
    const makeAll = () => Array.from({ length: end - first }, (_, i) => toSend(calibration, first + i));
    const spectra = integrationsAhead(calibration, first, end)(makeAll);
    return spectra.every((each) => each !== undefined) ? spectra : undefined;
  } catch {
    warnings.length = 0;
    return undefined;
  }
}

/** The next batch that nobody has taken, once it is near enough. Undefined at the end, or if the main thread stalls. */
function claimBatch(from: number): number | undefined {
  for (let batch = from; ;) {
    const reached = Atomics.load(states, batches.length);
    batch = Math.max(batch, reached + LEAD_BATCHES);
    if (batch >= batches.length) return undefined;
    if (batch > reached + mostAhead) {
      if (Atomics.wait(states, batches.length, reached, PATIENCE_MS) === "timed-out") return undefined;
    } else if (
      Atomics.compareExchange(states, batch, BATCH_STATES.free, BATCH_STATES.withHelper) === BATCH_STATES.free
    ) {
      return batch;
    } else {
      batch++;
    }
  }
}

withoutMixingAhead(() => {
  const calibrations = repeatedCall();
  if (!calibrations) return;
  for (let batch = claimBatch(0); batch !== undefined; batch = claimBatch(batch + 1)) {
    const calibration = calibrations.get(batches[batch].calibrationKey);
    const spectra = calibration && spectraOf(batches[batch], calibration);
    if (spectra) results.postMessage({ batch, spectra } satisfies SentBatch);
    Atomics.store(states, batch, spectra ? BATCH_STATES.sent : BATCH_STATES.withMainThread);
    Atomics.notify(states, batch);
  }
});
