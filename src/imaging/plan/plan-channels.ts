import { parseVeldef, requireFrame, requireVelocityDefinition, type Frame } from "../../sky/frame-names";
import { frameFactor, frameWarning } from "../../sky/frames";
import { storedFrame } from "../../spectrum/axis";
import { describeIntegers } from "../../support/number-lists";
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { axisValue, cubeFrequencyHz, type AxisScale, type CubeChannels } from "./cube-channels";
import { leadingRow, type MapRow } from "../rows/map-rows";
import { atItsField } from "../rows/set-rows";
import type { SpectralOptions } from "../options";
import type { RowAxis } from "./regrid";
import { restFrequencyHz } from "./rest-frequency";
import {
  edgeInChannels,
  edgeInUnits,
  marginChannels,
  requestedStep,
  warnOfOffCentreChannels,
  withoutBareDefaults,
} from "./start-and-width";

/** As in CASA: the data's own frame (that of VELDEF) for one input, and LSRK for several. */
function outputFrame(rows: readonly MapRow[], outframe: string): Frame {
  if (outframe) return requireFrame(outframe);
  const veldefs = new Set(rows.map((row) => row.velocity_definition));
  const frames = new Set([...veldefs].map((veldef) => parseVeldef(veldef).frame));
  return frames.size === 1 && rows.every((row) => row.source === rows[0].source) ? [...frames][0] : "LSR";
}

/** Each row's axis in a frame. Neighbours that need only the same VFRAME get the same factor, which is slow to find. */
function axesIn(frame: Frame, rows: readonly MapRow[]): RowAxis[] {
  let factor = NaN;
  let anchored: MapRow | undefined;
  return rows.map((row) => {
    const isAlike =
      row.frame_velocity === anchored?.frame_velocity &&
      row.velocity_definition === anchored.velocity_definition &&
      row.frequency_type === anchored.frequency_type;
    if (!isAlike) {
      const stored = storedFrame(row);
      factor = frameFactor(row, frame, stored);
      const needsOnlyVframe = stored === "TOPO" && frame === parseVeldef(row.velocity_definition).frame;
      anchored = needsOnlyVframe || stored === frame ? row : undefined;
    }
    return { firstHz: row.firstHz * factor, intervalHz: row.frequency_interval * factor };
  });
}

function warnOfDoubtfulFrames(rows: readonly MapRow[], frame: Frame, reporter: Reporter): void {
  const doubts = new Map<number, string>();
  let asked: MapRow | undefined;
  for (const row of rows) {
    // A row at (0, 0) is here only if the map surrounds it, but on its own it would pass for a lost pointing.
    const isAtOrigin = row.longitude_axis === 0 && row.latitude_axis === 0;
    if (isAtOrigin || (row.scan_number === asked?.scan_number && row.source === asked.source)) continue;
    asked = row;
    const target_longitude = row.source.value("target_longitude", row.record);
    const target_latitude = row.source.value("target_latitude", row.record);
    const remedy = "To use the computed values, grid with /fixvframe.";
    const doubt = frameWarning({ ...row, target_longitude, target_latitude }, frame, storedFrame(row), remedy);
    if (doubt) doubts.set(row.scan_number, doubt);
  }
  const [first] = doubts.values();
  if (first) reporter.warn(doubts.size > 1 ? `${first} Such scans: ${describeIntegers(doubts.keys())}.` : first);
}

/**
 * The outer edges of the selected channels, on the cube's scale. One row speaks for each tuning of each file,
 * so that the drift of the Doppler correction adds no barely covered channels. The edges lie `margin` channels beyond
 * the centres of the first and last channels.
 */
function coverage(
  rows: readonly MapRow[],
  frame: Frame,
  scale: AxisScale,
  margin: number,
): [low: number, high: number] {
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
      const { first, last } = row.channels;
      const { firstHz, intervalHz } = axesIn(frame, [atItsField(row)])[0];
      const ends = first > last ? [] : [first - margin, last + margin];
      return ends.map((edge) => axisValue(scale, firstHz + edge * intervalHz));
    });
  if (edges.length === 0)
    throw new UserError("spw selects no channels.", `The rows have channels 0~${rows[0].channelCount - 1}.`);
  return [edges.reduce((a, b) => Math.min(a, b)), edges.reduce((a, b) => Math.max(a, b))];
}

/** The template's spectral axis or else the one that the options ask for, and each row's own axis in its frame. */
export function planChannels(
  rows: readonly MapRow[],
  options: SpectralOptions,
  reporter: Reporter,
  template?: CubeChannels,
): { channels: CubeChannels; axes: RowAxis[] } {
  if (template) {
    const restHz =
      (options.restfreq ? 0 : template.restHz) || restFrequencyHz(rows, leadingRow(rows), options, reporter);
    warnOfDoubtfulFrames(rows, template.frame, reporter);
    return { channels: { ...template, restHz }, axes: axesIn(template.frame, rows) };
  }
  const { mode = "channel", nchan = -1, outframe = "" } = options;
  const frame = outputFrame(rows, outframe);
  const lead = leadingRow(rows);
  const restHz = restFrequencyHz(rows, lead, options, reporter);
  const scale: AxisScale = {
    quantity: mode === "velocity" ? "velocity" : "frequency",
    veldef: requireVelocityDefinition(options.veltype ?? "radio"),
    restHz,
  };
  if (mode === "velocity" && restHz === 0)
    throw new UserError("The rows have no rest frequency, which mode 'velocity' needs.", "Give restfreq.");
  warnOfDoubtfulFrames(rows, frame, reporter);

  const inChannels = mode === "channel";
  const request = {
    ...withoutBareDefaults(options, reporter),
    inChannels,
    scale,
    lead,
    axis: axesIn(frame, [atItsField(lead)])[0],
  };
  const givenStep = requestedStep(request);
  const covered = coverage(rows, frame, scale, marginChannels(request, givenStep));
  const [edge, step] = (inChannels ? edgeInChannels : edgeInUnits)(request, givenStep, covered);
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
  warnOfOffCentreChannels(request, channels, reporter);
  return { channels, axes: axesIn(frame, rows) };
}
