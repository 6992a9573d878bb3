// The words around a plotted spectrum: its header block, axis labels and legend entry.
import { j2000Position } from "../sky/coordinates";
import { formatSexagesimal } from "../sky/sexagesimal";
import { axisKind, type SpectralAxis } from "../spectrum/axis";
import type { SpectrumHeader } from "../spectrum/header";
import type { FigureFact, Figure } from "./figure";
import { formatAngle } from "./ticks";

export const HEADER_SIZES = ["full", "small", "none"] as const;
/** How much of a spectrum's header is written above its plot. */
export type PlotHeaderSize = (typeof HEADER_SIZES)[number];

const Y_LABELS = new Map([
  ["", "Counts"],
  ["ta", "Antenna temperature Ta (K)"],
  ["ta*", "Corrected temperature Ta* (K)"],
  ["tmb", "Main-beam temperature Tmb (K)"],
  ["k", "Temperature (K)"],
  ["jy", "Flux density (Jy)"],
]);

/** These differ from their mega- namesakes only in case. */
const MILLI_LABELS = new Map([
  ["mJy", "Flux density (mJy)"],
  ["mK", "Temperature (mK)"],
]);

export function yLabel(units: string): string {
  return MILLI_LABELS.get(units.trim()) ?? Y_LABELS.get(units.trim().toLowerCase()) ?? units;
}

export function xLabel({ unit, frame, veldef, offset }: SpectralAxis, voffsetMps = 0): string {
  const kind = axisKind(unit);
  const origin = offset === 0 ? "" : ` relative to ${Number(offset.toPrecision(10))}`;
  if (kind === "channel") return `Channel${origin}`;
  const shift = voffsetMps === 0 ? "" : `, offset by ${Number((voffsetMps / 1e3).toFixed(3))} km/s`;
  return `${frame} ${kind}${origin} (${unit}${kind === "velocity" ? `, ${veldef}` : ""})${shift}`;
}

export function frequencyUnitFor(frequencyHz: number): "Hz" | "kHz" | "MHz" | "GHz" {
  const size = Math.abs(frequencyHz);
  return size >= 1e9 ? "GHz" : size >= 1e6 ? "MHz" : size >= 1e3 ? "kHz" : "Hz";
}

function formatFrequency(frequencyHz: number, digits: number): string {
  const unit = frequencyUnitFor(frequencyHz);
  return `${Number((frequencyHz / { Hz: 1, kHz: 1e3, MHz: 1e6, GHz: 1e9 }[unit]).toPrecision(digits))} ${unit}`;
}

export function clockTime(seconds: number): string {
  return formatSexagesimal(seconds / 3600, { decimals: 0, separator: ":" });
}

/** Names each spectrum by its scan and by whatever else tells it from the others. */
export function legendLabels(headers: readonly SpectrumHeader[]): string[] {
  const details: ((header: SpectrumHeader) => string)[] = [
    (header) => header.source,
    (header) => header.polarization,
    (header) => `IF ${header.if_number}`,
    (header) => `feed ${header.feed_num}`,
    (header) => `int ${header.integration}`,
    (header) => header.units,
    (header) => formatFrequency(header.frequency_resolution, 3),
  ];
  const telling = details.filter((detail) => new Set(headers.map(detail)).size > 1).slice(0, 3);
  return headers.map((header) => [`Scan ${header.scan_number}`, ...telling.map((detail) => detail(header))].join(", "));
}

export function headerBlock(
  header: SpectrumHeader,
  size: PlotHeaderSize,
): Pick<Figure, "title" | "subtitle" | "facts"> {
  if (size === "none") return {};
  const { scan_number, procedure, polarization, if_number, feed_num, date, utc } = header;
  const time = date && `${date} ${clockTime(utc)} UT`;
  const parts = [`Scan ${scan_number}`, procedure, polarization, `IF ${if_number}`, `feed ${feed_num}`, time];
  const heading = { title: header.source, subtitle: parts.filter(Boolean).join(" · ") };
  return size === "small" ? heading : { ...heading, facts: factsOf(header) };
}

function factsOf(header: SpectrumHeader): FigureFact[] {
  const position = j2000Position(header);
  const facts: FigureFact[] = [
    ["Tsys", `${header.tsys.toFixed(2)} K`],
    ["Exposure", `${header.exposure.toFixed(1)} s`],
    ["Rest", formatFrequency(header.line_rest_frequency, 8)],
    ["V", `${(header.source_velocity / 1e3).toFixed(1)} km/s ${header.velocity_definition}`],
    [
      "J2000",
      position
        ? `${formatAngle(position.longitudeDeg, "hours", 1)} ${formatAngle(position.latitudeDeg, "degrees", 0)}`
        : "",
    ],
    ["Az/El", `${header.azimuth.toFixed(1)}° ${header.elevation.toFixed(1)}°`],
    ["Channel", formatFrequency(Math.abs(header.frequency_interval), 4)],
    ["Sky", formatFrequency(header.observed_frequency, 8)],
    ["Bandwidth", formatFrequency(header.bandwidth, 5)],
    ["Tcal", `${header.mean_tcal.toFixed(2)} K`],
    ["LST", Number.isFinite(header.lst) ? clockTime(header.lst) : ""],
    ["Project", header.projid],
  ];
  return facts.filter(([, value]) => value !== "" && value !== "0 Hz" && !value.startsWith("NaN"));
}
