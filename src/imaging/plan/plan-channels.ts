import { parseVeldef, requireFrame, requireVelocityDefinition, type Frame } from "../../sky/frame-names";
import { frameFactor, frameWarning } from "../../sky/frames";
import { parseQuantity } from "../../sky/quantity";
import { storedFrame } from "../../spectrum/axis";
import { describeIntegers } from "../../support/number-lists";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { axisValue, cubeFrequencyHz, type CubeChannels } from "./cube-channels";
import { leadingRow, type MapRow } from "../rows/map-rows";
import type { SpectralOptions } from "../options";
import type { RowAxis } from "./regrid";

type Scale = Pick<CubeChannels, "quantity" | "veldef" | "restHz">;

/** As in CASA: the data's own frame (that of VELDEF) for one input, and LSRK for several. */
function outputFrame(rows: readonly MapRow[], outframe: string): Frame {
  if (outframe) return requireFrame(outframe);
  const veldefs = new Set(rows.map((row) => row.velocity_definition));
  const frames = new Set([...veldefs].map((veldef) => parseVeldef(veldef).frame));
  return frames.size === 1 && rows.every((row) => row.source === rows[0].source) ? [...frames][0] : "LSR";
}

function axisIn(frame: Frame, row: MapRow): RowAxis {
  const factor = frameFactor(row, frame, storedFrame(row));
  return { firstHz: row.firstHz * factor, intervalHz: row.frequency_interval * factor };
}

function warnOfDoubtfulFrames(rows: readonly MapRow[], frame: Frame, reporter: Reporter): void {
  const doubts = new Map<number, string>();
  rows.forEach((row, i) => {
    const startsScan = row.scan_number !== rows[i - 1]?.scan_number || row.source !== rows[i - 1].source;
    const doubt = startsScan ? frameWarning(row, frame, storedFrame(row)) : undefined;
    if (doubt) doubts.set(row.scan_number, doubt);
  });
  const [first] = doubts.values();
  if (first) reporter.warn(doubts.size > 1 ? `${first} Such scans: ${describeIntegers(doubts.keys())}.` : first);
}

function selectedChannels({ deselected, channelCount }: MapRow): { first: number; last: number; spacing: number } {
  const first = deselected[0]?.[0] === 0 ? deselected[0][1] + 1 : 0;
  const tail = deselected.at(-1);
  const last = tail?.[1] === channelCount - 1 ? tail[0] - 1 : channelCount - 1;
  const gap = deselected.find(([start]) => start === first + 1 && first < last);
  return { first, last, spacing: gap ? gap[1] + 1 - first : 1 };
}

/**
 * The outer edges of the selected channels, on the cube's scale. One row speaks for each tuning of each file,
 * so that the drift of the Doppler correction adds no barely covered channels.
 */
function coverage(rows: readonly MapRow[], frame: Frame, scale: Scale): [low: number, high: number] {
  const tunings = new Map<object, Map<string, MapRow>>();
  let previous: MapRow | undefined;
  for (const row of rows) {
    const sameTuning =
      previous?.source === row.source &&
      previous.if_number === row.if_number &&
      previous.scan_number === row.scan_number;
    if (sameTuning && previous && row.mjd >= previous.mjd && row.channelCount === previous.channelCount) continue;
    previous = row;
    const ofSource = tunings.get(row.source) ?? new Map<string, MapRow>();
    const band = Math.round(row.firstHz / (row.frequency_interval * row.channelCount));
    const key = `${row.if_number} ${row.line_rest_frequency} ${row.channelCount} ${band}`;
    tunings.set(row.source, ofSource.set(key, leadingRow([ofSource.get(key) ?? row, row])));
  }
  const edges = [...tunings.values()]
    .flatMap((ofSource) => [...ofSource.values()])
    .flatMap((row) => {
      const [{ first, last }, { firstHz, intervalHz }] = [selectedChannels(row), axisIn(frame, row)];
      return first > last ? [] : [first - 0.5, last + 0.5].map((edge) => axisValue(scale, firstHz + edge * intervalHz));
    });
  if (edges.length === 0)
    throw new UserError("spw selects no channels.", `The rows have channels 0~${rows[0].channelCount - 1}.`);
  return [edges.reduce((a, b) => Math.min(a, b)), edges.reduce((a, b) => Math.max(a, b))];
}

function wholeNumber(name: string, text: string): number {
  if (/^[+-]?\d+$/.test(text)) return Number(text);
  throw new UserError(
    `In mode 'channel', ${name} cannot be '${text}'.`,
    "Give a whole number, or choose mode 'frequency' or 'velocity'.",
  );
}

interface Request {
  readonly start: string;
  readonly width: string;
  readonly lead: MapRow;
  readonly axis: RowAxis;
  readonly covered: readonly [number, number];
}

/** The outer edge of the first output channel and the step, in mode channel: whole channels of the leading row. */
function stepsInChannels({ start, width, lead, axis, covered }: Request): [edge: number, step: number] {
  const ends = covered.map((hz) => Math.round((hz - axis.firstHz) / axis.intervalHz + 0.5));
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const size =
    width === "all"
      ? high - (start ? wholeNumber("start", start) : low)
      : width
        ? wholeNumber("width", width)
        : selectedChannels(lead).spacing;
  const edge = start ? wholeNumber("start", start) + (size < 0 ? 1 : 0) : size < 0 ? high : low;
  return [axis.firstHz + (edge - 0.5) * axis.intervalHz, size * axis.intervalHz];
}

/** The same in mode frequency or velocity, where CASA's unitless defaults, start 0 and width 1, mean "automatic". */
function stepsInUnits({ start, width, lead, axis, covered }: Request, scale: Scale): [edge: number, step: number] {
  const middleHz = axis.firstHz + (axis.intervalHz * (lead.channelCount - 1)) / 2;
  const ownStep = Math.abs(
    axisValue(scale, middleHz + axis.intervalHz / 2) - axisValue(scale, middleHz - axis.intervalHz / 2),
  );
  const valueOf = (text: string) => parseQuantity(text, [scale.quantity]).value;
  const step =
    width === "all"
      ? covered[1] - covered[0]
      : width === "" || width === "1"
        ? ownStep * selectedChannels(lead).spacing
        : valueOf(width);
  return [start === "" || start === "0" ? covered[step < 0 ? 1 : 0] : valueOf(start) - step / 2, step];
}

function restFrequencyHz(rows: readonly MapRow[], lead: MapRow, restfreq: string, reporter: Reporter): number {
  if (restfreq) return parseQuantity(restfreq, ["frequency"], "Hz").value;
  if (rows.some((row) => Math.abs(row.line_rest_frequency - lead.line_rest_frequency) > 1)) {
    reporter.warn(
      `The rows have several rest frequencies; the cube takes ${lead.line_rest_frequency / 1e6} MHz. Choose one with spw or restfreq.`,
    );
  }
  return lead.line_rest_frequency;
}

/** The spectral axis that the options ask for, and each row's own axis in its frame. */
export function planChannels(
  rows: readonly MapRow[],
  options: SpectralOptions,
  reporter: Reporter,
): { channels: CubeChannels; axes: RowAxis[] } {
  const { mode = "channel", nchan = -1, outframe = "", restfreq = "" } = options;
  const [frame, lead] = [outputFrame(rows, outframe), leadingRow(rows)];
  const restHz = Math.max(0, restFrequencyHz(rows, lead, restfreq, reporter) || 0);
  const scale: Scale = {
    quantity: mode === "velocity" ? "velocity" : "frequency",
    veldef: requireVelocityDefinition(options.veltype ?? "radio"),
    restHz,
  };
  if (mode === "velocity" && restHz === 0)
    throw new UserError("The rows have no rest frequency, which mode 'velocity' needs.", "Give restfreq.");
  warnOfDoubtfulFrames(rows, frame, reporter);

  const covered = coverage(rows, frame, scale);
  const request = {
    start: options.start?.trim() ?? "",
    width: options.width?.trim() ?? "",
    lead,
    axis: axisIn(frame, lead),
    covered,
  };
  const [edge, step] = mode === "channel" ? stepsInChannels(request) : stepsInUnits(request, scale);
  if (step === 0 || nchan === 0)
    throw new UserError(
      `${step === 0 ? "width" : "nchan"} cannot be 0.`,
      "Leave it out to take the data's own channels.",
    );
  const reach = covered.map((end) => (end - edge) / step);
  const count = nchan > 0 ? nchan : Math.max(1, Math.floor(Math.max(...reach) + 0.5));
  const channels: CubeChannels = { ...scale, frame, count, first: edge + step / 2, step };
  if (
    Math.max(...reach) < 1e-6 ||
    Math.min(...reach) > count - 1e-6 ||
    !(cubeFrequencyHz(channels, count) > 0 && cubeFrequencyHz(channels, 0) > 0)
  ) {
    const span = covered.map((end) => (end / (mode === "velocity" ? 1e3 : 1e6)).toFixed(4)).join(" to ");
    throw new UserError(
      "The channels that start, width and nchan describe lie outside the data.",
      `The selection covers ${span} ${mode === "velocity" ? "km/s" : "MHz"} (${frame}), in rows of ${lead.channelCount} channels.`,
    );
  }
  return { channels, axes: rows.map((row) => axisIn(frame, row)) };
}
