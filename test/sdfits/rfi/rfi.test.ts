// Scores flagrfi on seeded simulations. docs/accuracy/rfi.md quotes these; GBT_SCORES=1 prints them.
import path from "node:path";
import { flagRfi } from "../../../src/sdfits/rfi/flag-rfi";
import { openRecords } from "../../../src/sdfits/read/open-records";
import { writeSdfits } from "../../../src/sdfits/write/writer";
import { uniformDeviates } from "../../../src/simulate/noise";
import { simulateRows } from "../../../src/simulate/observation";
import { assertUserError } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { createSession } from "../../support/session";

const NCHAN = 1024;
const SEEDS = [11, 12, 13, 14];
/** Of one phase: 1/√(22.9 kHz · 1 s). */
const RELATIVE_NOISE = 1 / Math.sqrt(23_437_500 / NCHAN);
const LINE_CHANNELS = Array.from({ length: 41 }, (_, i) => 492 + i);
const sourceWith = (peakK) => ({ name: "SIM", raDeg: 150, decDeg: 30, lines: [{ peakK, fwhmKmps: 50 }] });
const span = (first, count) => Array.from({ length: count }, (_, i) => first + i);

/** An OnOff pair in one polarization. Each event adds `sigmas` times the noise to both phases of its samples. */
function observe({ seed = 1, integrations = 24, peakK = 2, events = [], wander = 0, mode = "OnOff", repeat = false }) {
  const random = uniformDeviates(seed + 100);
  const gains = span(0, integrations).map((t) => ({
    all: 1 + wander * 0.002 * t,
    line: 1 + wander * 0.06 * (random() - 0.5),
  }));
  const layout = mode === "Map" ? { rows: 1, spacingDeg: 0.1 } : {};
  const procedures = [{ mode, source: sourceWith(peakK), integrations, ...layout }];
  const setup = { channelCount: NCHAN, polarizations: ["YY"], seed, procedures };
  const rows = [...simulateRows(setup)];
  for (const { data, scan_number, integration } of rows) {
    const floor = data[LINE_CHANNELS[0]];
    if (scan_number === 1) for (const c of LINE_CHANNELS) data[c] = floor + (data[c] - floor) * gains[integration].line;
    for (const event of events.filter(({ scan, times }) => scan === scan_number && times.includes(integration))) {
      for (const c of event.channels) data[c] *= 1 + event.sigmas * RELATIVE_NOISE;
    }
    const ripple = (c) => wander * RELATIVE_NOISE * Math.sin(c / 40) * Math.sin(integration / 3);
    data.forEach((value, c) => (data[c] = value * (gains[integration].all + ripple(c))));
  }
  const file = path.join(scratchFolder(), "rfi.fits");
  writeSdfits(file, repeat ? [...rows, ...simulateRows({ ...setup, start: "2024-02-11T05:00:00" })] : rows, {
    style: "raw",
  });
  return file;
}

/** The flagged samples, as "scan integration channel". */
function flaggedSamples(file) {
  const source = openRecords(file);
  flagRfi(source);
  const ofRecord = (r) =>
    source
      .flaggedChannels(r)
      .flatMap(([a, b]) => span(a, b - a + 1))
      .map((c) => `${source.numbers("scan")[r]} ${source.numbers("int")[r]} ${c}`);
  return new Set(span(0, source.recordCount).flatMap(ofRecord));
}

function randomEvents(seed, { count, width, duration, sigmas }, integrations) {
  const random = uniformDeviates(seed);
  const start = (length, limit) => Math.floor(random() * (limit - length + 1));
  return span(0, count).map((i) => ({
    scan: 1 + (i % 2),
    sigmas,
    times: span(start(duration, integrations), duration),
    channels: span(start(width, NCHAN), width),
  }));
}

function report(name, scores) {
  if (process.env.GBT_SCORES) process.stdout.write(`${name}: ${JSON.stringify(scores)}\n`);
}

const kinds = [
  { name: "one-sample spikes of 7σ", count: 20, width: 1, duration: 1, sigmas: 7 },
  { name: "the same with 4 integrations", count: 10, width: 1, duration: 1, sigmas: 7, integrations: 4 },
  { name: "bursts of 2σ over 40 channels", count: 6, width: 40, duration: 1, sigmas: 2 },
  { name: "carriers of 4σ for 5 integrations", count: 10, width: 1, duration: 5, sigmas: 4 },
  { name: "carriers of 20σ for 16 of 24 integrations", count: 4, width: 1, duration: 16, sigmas: 20 },
  { name: "whole-band bursts of 3σ", count: 2, width: NCHAN, duration: 1, sigmas: 3 },
];

test.each(kinds)("finds $name", (kind) => {
  const { integrations = 24 } = kind;
  let [hit, found, clean, wrong] = [0, 0, 0, 0];
  for (const seed of SEEDS) {
    const events = randomEvents(seed, kind, integrations);
    const truth = new Set(
      events.flatMap(({ scan, times, channels }) => times.flatMap((t) => channels.map((c) => `${scan} ${t} ${c}`))),
    );
    const flagged = flaggedSamples(observe({ seed, integrations, events }));
    const correct = [...flagged].filter((sample) => truth.has(sample)).length;
    [hit, found] = [hit + truth.size, found + correct];
    [clean, wrong] = [clean + 2 * integrations * NCHAN - truth.size, wrong + flagged.size - correct];
  }
  report(kind.name, { hit, foundPercent: (100 * found) / hit, wrong, clean });
  expect(found / hit).toBeGreaterThan(0.9);
  expect(wrong / clean).toBeLessThan(2e-3);
});

const skies = [
  { name: "a 2 K line", peakK: 2 },
  { name: "a 2 K line and 3 integrations", peakK: 2, integrations: 3 },
  {
    name: "a 500 K maser that wanders by ±3%, with a gain drift of 5% and a changing ripple of 1σ",
    peakK: 500,
    wander: 1,
  },
];

test.each(skies)("spares $name", (sky) => {
  const flagged = SEEDS.flatMap((seed) => [...flaggedSamples(observe({ ...sky, seed }))]);
  report(sky.name, { wrong: flagged.length, clean: SEEDS.length * 2 * (sky.integrations ?? 24) * NCHAN });
  expect(flagged.length).toBeLessThanOrEqual(4);
});

test("restores the flux of a line under interference, and unflag undoes it", () => {
  const onLine = { scan: 1, sigmas: 100, times: [3, 4, 11], channels: span(505, 10) };
  const ratios = SEEDS.map((seed) => {
    const { procs, g } = createSession();
    const flux = () => (procs.getps(1), LINE_CHANNELS.reduce((sum, c) => sum + g.s[0].data[c], 0));
    procs.filein(observe({ seed }));
    const clean = flux();
    procs.filein(observe({ seed, events: [onLine] }));
    const dirty = flux();
    const [{ flaggedSamples: first }] = procs.flagrfi();
    const flagged = flux();
    expect([procs.flagrfi()[0].flaggedSamples, procs.listflags().length]).toEqual([first, 1]);
    procs.unflag("AUTO_RFI");
    expect(flux()).toBe(dirty);
    return { dirty: dirty / clean, flagged: flagged / clean };
  });
  report("line flux over that without interference", ratios);
  for (const { dirty, flagged } of ratios) expect([dirty > 1.5, Math.abs(flagged - 1) < 0.01]).toEqual([true, true]);
});

test("flags only the occurrence of a repeated scan number that was hit", () => {
  const source = openRecords(
    observe({ integrations: 5, repeat: true, events: [{ scan: 1, sigmas: 20, times: [2], channels: [100] }] }),
  );
  flagRfi(source);
  expect(span(0, source.recordCount).filter((record) => source.flaggedChannels(record).length > 0)).toEqual([4, 5]);
});

test("says why a scan cannot be searched", () => {
  assertUserError(() => flagRfi(openRecords(observe({ integrations: 2 }))), /Scan 1, 2 has fewer than 3 integrations/);
  assertUserError(() => flagRfi(openRecords(observe({ integrations: 3, mode: "Map" }))), /moves across the sky/);
});
