// Makes a spectrum of a table, whatever the format that it came from, and says what was chosen and what was assumed.
import type { VelocityDefinition } from "../sky/doppler";
import { parseVeldef, type Frame } from "../sky/frame-names";
import type { Unit } from "../sky/quantity";
import { storedFrame } from "../spectrum/axis";
import type { SpectrumHeader } from "../spectrum/header";
import { Spectrum } from "../spectrum/spectrum";
import { describeColumn, tellChoice, type ChoiceReporter } from "../support/text/column-titles";
import { UserError } from "../support/user-error";
import { assumedUnit, completedLabel } from "./axis-guesses";
import { evenInFrequency, withChannels, withFrequencies, withVeldef, type XColumn } from "./column-axis";
import { chooseColumns, type ColumnOptions } from "./column-choice";
import { axisLabel, sampleUnit, type AxisLabel } from "./column-labels";
import type { EvenSteps } from "./even-channels";
import { frameOfFrequencies, temperatureScale, type Keywords } from "./fits-keywords";
import type { Column, Table } from "./table";

/** No line is redshifted by a factor of 100, but a mistaken unit makes one of 1000. */
const FARTHEST_LOG_RATIO = Math.log(100);

/** What a file says beside its table. */
export interface TableHeader {
  readonly header: SpectrumHeader;
  /** Whether gbt wrote the header, which then describes the axis too. */
  readonly isOurs?: boolean;
  readonly history?: readonly string[];
  /** A fuller title for the x column. */
  readonly xLabel?: string;
  readonly keywords?: Keywords;
}

/** What the user says of the table, checked. It overrules the file. */
export interface TableOptions extends ColumnOptions {
  readonly unit?: Unit;
  readonly frame?: Frame;
  readonly veldef?: VelocityDefinition;
  readonly restHz?: number;
  readonly reporter: ChoiceReporter;
}

/** Takes a clause about a file. */
export type Warn = (remark: string) => void;

export const NO_REST_FREQUENCY =
  "it gives no rest frequency, so its frequencies are fractions of one; give restfreq= for Hz";

export const assumedDefinition = (veldef: VelocityDefinition) =>
  `it does not define its velocities, so they are taken as ${veldef}; give veldef= if they are not`;

export const unknownFrame = (cause: string) =>
  `${cause}, so its axis is labelled UNKNOWN and cannot be converted; give frame= if you know it`;

export function spectrumOfTable(table: Table, stored: TableHeader, options: TableOptions): Spectrum {
  const { file, columns, style } = table;
  const { reporter } = options;
  // Remarks wait until the file has been read, so that a refusal stands alone.
  const warnings = style?.warning ? [style.warning] : [];
  const warn: Warn = (remark) => warnings.push(`${file}: ${remark}.`);
  const { x, y, wasPicked, warning } = chooseColumns(table, options);
  if (warning) warnings.push(warning);
  const titles = columns.map(({ title }) => title);

  const stated = labelOf(columns[x], stored, options, warn);
  const values = columns[x].values();
  const unit = stated.unit ?? assumedUnit(`${file}: ${describeColumn(titles, x)}`, titles[x], stated, values, warn);
  const described = {
    ...stored.header,
    line_rest_frequency: options.restHz ?? stored.header.line_rest_frequency,
    units: stored.header.units || scaleOf(columns[y], titles[x], stored),
  };
  const column = { ...table, unit, values };
  const label = stored.isOurs
    ? stated
    : completedLabel(
        stated,
        column,
        { columns, keywords: stored.keywords, restHz: described.line_rest_frequency },
        warn,
      );
  const samples = withoutMasked(Float32Array.from(columns[y].values()), columns, warn);
  const { header, data } = withAxis({ ...stored, header: described }, column, samples, label, warn);
  if (options.restHz && unit.dimension === "frequency") requireNearBand(file, options.restHz, header);

  const axis = unit.dimension === "channel" ? "channels" : `${unit.name}, frame ${storedFrame(header)}`;
  const definition = unit.dimension === "velocity" ? `, ${label.veldef ?? definitionOf(header)}` : "";
  const marks = style?.mark === "," ? " Numbers have a decimal comma." : "";
  const choice = `x is ${describeColumn(titles, x)} in ${axis}${definition}; y is ${describeColumn(titles, y)}`;
  tellChoice(reporter, `${file}: ${choice}${header.units && ` in ${header.units}`}.${marks}`, wasPicked);
  for (const text of warnings) reporter.warn(text);
  return new Spectrum(data, { ...header, history: stored.history });
}

export function requireNearBand(file: string, restHz: number, { center_frequency }: SpectrumHeader): void {
  if (!(Math.abs(Math.log(restHz / center_frequency)) > FARTHEST_LOG_RATIO)) return;
  throw new UserError(
    `${file}: a rest frequency of ${restHz} Hz is far from its band, at ${center_frequency.toPrecision(4)} Hz.`,
    "Give restfreq with its unit, such as '1420.4058MHz', and check the unit of the x values.",
  );
}

const definitionOf = (header: SpectrumHeader) => parseVeldef(header.velocity_definition).definition;

function labelOf(column: Column, { xLabel = "" }: TableHeader, given: TableOptions, warn: Warn): AxisLabel {
  const own = axisLabel(xLabel.startsWith(column.title) && xLabel ? { ...column, title: xLabel } : column);
  const pairs = [
    ["unit", own.unit?.name, given.unit?.name],
    ["frame", own.frame === "UNKNOWN" ? undefined : own.frame, given.frame],
    ["veldef", own.veldef, given.veldef],
  ];
  for (const [option, stated, asked] of pairs) {
    if (stated && asked && stated !== asked)
      warn(
        `its x values are labelled ${stated}, but are taken to be ${asked}, as ${option}= says; nothing is converted`,
      );
  }
  return { ...own, unit: given.unit ?? own.unit, frame: given.frame ?? own.frame, veldef: given.veldef ?? own.veldef };
}

/** gbt's own titles have the scale after `flux_`, whatever it is. dysh has it in TSCALE, beside a unit of K. */
function scaleOf(column: Column, xTitle: string, { keywords }: TableHeader): string {
  const isOurs = /^(channel$|frequency_[A-Z]+_|velocity_[A-Z]+_[A-Z]+_)/.test(xTitle);
  const unit = sampleUnit(column) || (isOurs && /^flux_([^_]+)$/.exec(column.title)?.[1]) || "";
  return temperatureScale(unit, keywords);
}

function withAxis(stored: TableHeader, column: XColumn, samples: Float32Array, label: AxisLabel, warn: Warn) {
  const { isOurs, keywords = {} } = stored;
  let { header } = stored;
  const own = parseVeldef(header.velocity_definition);
  const veldef = label.veldef ?? own.definition;
  if (column.unit.dimension === "channel") {
    header = withChannels(header, column);
    if (!isOurs) header = { ...withVeldef(header, veldef, "UNKNOWN"), frequency_type: "UNKNOWN" };
    return { header, data: samples };
  }
  const hasVeldef = isOurs || typeof keywords.VELDEF === "string";
  const isVelocity = column.unit.dimension === "velocity";
  if (isVelocity && !label.veldef && !(hasVeldef && own.understood)) warn(assumedDefinition(veldef));
  if (isVelocity && !(header.line_rest_frequency > 0)) {
    warn(NO_REST_FREQUENCY);
    header = { ...header, line_rest_frequency: 1 };
  }
  const { steps, data } = evenInFrequency(column, samples, { veldef, restHz: header.line_rest_frequency }, warn);
  return { header: withFrame({ ...stored, header }, steps, { ...label, veldef }, isVelocity, warn), data };
}

function withFrame(
  stored: TableHeader,
  steps: EvenSteps,
  label: AxisLabel & { veldef: VelocityDefinition },
  isVelocity: boolean,
  warn: Warn,
): SpectrumHeader {
  const { isOurs, keywords = {} } = stored;
  const { veldef } = label;
  let { header } = stored;
  const own = parseVeldef(header.velocity_definition);
  const hasVeldef = isOurs || typeof keywords.VELDEF === "string";
  const found = isOurs
    ? { frame: isVelocity ? own.frame : storedFrame(header) }
    : isVelocity && hasVeldef && keywords.CDELT1 === undefined
      ? { frame: own.frame }
      : frameOfFrequencies(keywords, header, steps.step);
  const stated = label.frame === "UNKNOWN" ? undefined : label.frame;
  const frame = label.frame ?? found.frame ?? "UNKNOWN";
  if (frame === found.frame) header = { ...header, ...found.changes };
  if (!stated && (found.warning || frame === "UNKNOWN")) {
    const cause = found.warning ?? "it names no frame that gbt knows";
    warn(frame === "UNKNOWN" ? unknownFrame(cause) : `${cause}; give frame= if you know it`);
  }

  const placed = withFrequencies(header, steps, frame);
  if (isOurs && placed === header) return header;
  // VELDEF stays if VFRAME leads to its frame, and otherwise follows the column.
  const leadsToVeldef = hasVeldef && header.frame_velocity !== 0 && (header.mjd > 0 || frame === "TOPO");
  if (!leadsToVeldef || frame === "UNKNOWN" || own.frame === "UNKNOWN") return withVeldef(placed, veldef, frame);
  return isOurs ? placed : withVeldef(placed, veldef, own.frame);
}

/** dysh writes the samples of masked channels as they were, and marks them with 1 in a column of their own. */
function withoutMasked(data: Float32Array, columns: readonly Column[], warn: Warn): Float32Array {
  const mask = columns.find(({ title, isNumeric }) => isNumeric && /^(mask|flags?)$/i.test(title));
  const marks = mask?.values() ?? [];
  const isMarked = (channel: number) => marks[channel] > 0;
  const count = data.filter((sample, channel) => isMarked(channel) && !Number.isNaN(sample)).length;
  if (!mask || count === 0) return data;
  if (!columns.some(({ title }) => title === "spectral_axis")) {
    warn(`its column '${mask.title}' marks ${count} channel(s), which are read like the others`);
    return data;
  }
  warn(`${count} masked channel(s) are blank`);
  return data.map((sample, channel) => (isMarked(channel) ? NaN : sample));
}
