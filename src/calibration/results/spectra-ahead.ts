// A long stream of single integrations, such as a map's, costs more in headers and cleaning than in reading. Helper
// threads then open the data for themselves, repeat the call, and make batches of its spectra ahead of this thread.
// They run the same code, so whatever a calibration does, they do too. A batch that they do not deliver is made here.
import { MessageChannel, receiveMessageOnPort, type MessagePort, type Worker } from "node:worker_threads";
import { HEADER_FIELDS, emptyHeader } from "../../spectrum/header";
import { Spectrum } from "../../spectrum/spectrum";
import { startThread, threadCount } from "../../support/threads";
import { withoutMixingAhead } from "../arithmetic/mix-ahead";
import { calibrationsAhead, integrationsAhead, type Calibration } from "../calibration";
import type { Fault } from "../faults";
import type { WithPhasesAhead } from "../phases-ahead";
import { BATCH_STATES, PATIENCE_MS, calibrationKey, type Batch, type SentBatch, type SentSpectrum } from "./batch-job";
import { calibratedIntegration } from "./scan-average";
import type { ScanRequest } from "./scan-request";

/** Roughly what one spectrum costs, in seconds, and what each of its channels adds. */
const SPECTRUM_S = 100e-6;
const CHANNEL_S = 5e-9;
/** A helper needs about a third of this to get ready. */
const WORK_PER_HELPER_S = 0.6;
/** More would only wait for this thread to store what they give. */
const MAX_HELPERS = 3;
const MAX_BATCH_SPECTRA = 128;
const MAX_BATCH_SAMPLES = 2 ** 18;
const BATCHES_PER_HELPER = 6;

type CalibratedIntegration = ReturnType<typeof calibratedIntegration>;

function helpersDeservedBy(calibrations: readonly Calibration[]): number {
  const workS = calibrations.reduce(
    (sum, { count, rows }) => sum + count * (SPECTRUM_S + CHANNEL_S * rows.channelCount),
    0,
  );
  const deserved = Math.min(MAX_HELPERS, Math.floor(workS / WORK_PER_HELPER_S));
  return deserved === 0 ? 0 : Math.min(deserved, threadCount() - 1);
}

const batchLengthOf = ({ rows }: Calibration) =>
  Math.min(MAX_BATCH_SPECTRA, Math.ceil(MAX_BATCH_SAMPLES / rows.channelCount));

/** The helpers of one stream, and the batches that they share with this thread. */
class Crew {
  readonly batches: Batch[] = [];
  private readonly firstBatches = new Map<Calibration, number>();
  private readonly states: Int32Array;
  private readonly helpers: { worker: Worker | undefined; results: MessagePort }[];
  private readonly received = new Map<number, readonly SentSpectrum[]>();

  constructor(
    { mode, options }: ScanRequest,
    calibrations: readonly Calibration[],
    fingerprint: string,
    helperCount: number,
  ) {
    const { batches } = this;
    for (const calibration of calibrations) {
      this.firstBatches.set(calibration, batches.length);
      const length = batchLengthOf(calibration);
      for (let first = 0; first < calibration.count; first += length) {
        batches.push({
          calibrationKey: calibrationKey(calibration),
          first,
          end: Math.min(calibration.count, first + length),
        });
      }
    }
    const states = (this.states = new Int32Array(new SharedArrayBuffer(4 * (batches.length + 1))));
    const { path } = calibrations[0].rows.source;
    const job = { path, fingerprint, mode, options, batches, states, mostAhead: BATCHES_PER_HELPER * helperCount };
    this.helpers = Array.from({ length: helperCount }, () => {
      const { port1, port2 } = new MessageChannel();
      return { worker: startThread("spectra", { ...job, results: port2 }, [port2]), results: port1 };
    });
  }

  batchOf(calibration: Calibration, index: number): number {
    return (this.firstBatches.get(calibration) ?? NaN) + Math.floor(index / batchLengthOf(calibration));
  }

  /** The batch's spectra, or undefined if this thread must make them. */
  collect(batch: number): readonly SentSpectrum[] | undefined {
    const { states, received } = this;
    Atomics.store(states, this.batches.length, batch);
    Atomics.notify(states, this.batches.length);
    Atomics.compareExchange(states, batch, BATCH_STATES.free, BATCH_STATES.withMainThread);
    Atomics.wait(states, batch, BATCH_STATES.withHelper, PATIENCE_MS);
    for (const { results } of this.helpers) {
      for (
        let sent;
        !received.has(batch) && (sent = receiveMessageOnPort(results)?.message as SentBatch | undefined);
      ) {
        if (sent.batch >= batch) received.set(sent.batch, sent.spectra);
      }
    }
    const spectra = received.get(batch);
    for (const number of received.keys()) if (number <= batch) received.delete(number);
    return spectra;
  }

  dismiss(): void {
    for (const { worker, results } of this.helpers) {
      results.close();
      void worker?.terminate();
    }
  }
}

/** Gives the integrations of some calibrations, which are asked for in order. Helpers leave by themselves if it is dropped. */
export class SpectraAhead {
  private readonly flagRevision: number;
  private crew: Crew | undefined;
  private withPhasesAhead: WithPhasesAhead;
  private batch = -1;
  private sent: readonly SentSpectrum[] | undefined;

  constructor(
    private readonly request: ScanRequest,
    calibrations: readonly Calibration[],
  ) {
    const { source } = calibrations[0].rows;
    // Each thread would ask the weather program for itself, and might get a newer forecast.
    const asksProgram = "forecast" in request.options && request.options.forecast;
    const helperCount = asksProgram ? 0 : helpersDeservedBy(calibrations);
    const fingerprint = helperCount > 0 ? source.fingerprint?.() : undefined;
    this.crew = fingerprint === undefined ? undefined : new Crew(request, calibrations, fingerprint, helperCount);
    this.flagRevision = this.crew ? source.flags.revision : NaN;
    this.withPhasesAhead = calibrationsAhead(calibrations);
  }

  integration(calibration: Calibration, index: number): CalibratedIntegration {
    const { crew } = this;
    const makeHere = () => this.withPhasesAhead(() => calibratedIntegration(calibration, index));
    if (!crew) return makeHere();
    const batch = crew.batchOf(calibration, index);
    const { first, end } = crew.batches[batch];
    // A script may flag between two spectra, and the helpers would not know.
    const areFlagsAsSent = calibration.rows.source.flags.revision === this.flagRevision;
    if (batch !== this.batch) {
      this.batch = batch;
      this.sent = areFlagsAsSent ? crew.collect(batch) : undefined;
      this.withPhasesAhead = integrationsAhead(calibration, first, end);
    }
    if (this.sent && areFlagsAsSent) return this.restored(this.sent[index - first], calibration);
    return withoutMixingAhead(makeHere);
  }

  close(): void {
    this.crew?.dismiss();
    this.crew = undefined;
  }

  private restored(
    { data, fields, history, faults, warnings }: SentSpectrum,
    { rows }: Calibration,
  ): CalibratedIntegration {
    for (const warning of warnings) this.request.reporter.warn(warning);
    const header: Record<string, unknown> = emptyHeader();
    for (let i = 0; i < fields.length; i++) header[HEADER_FIELDS[i]] = fields[i];
    const spectrum = new Spectrum(data, header);
    spectrum.history = history;
    return { spectrum, faults: faults?.map((fault): Fault => ({ ...fault, rows })) };
  }
}
