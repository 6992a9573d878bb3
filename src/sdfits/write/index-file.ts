// GBTIDL's .index file, version 1.7. It is a cache for GBTIDL and dysh: gbt writes it and never relies on it.
import fs from "node:fs";
import path from "node:path";
import { writeAt } from "../../fits/growing-table";
import { fitsText } from "../../fits/write-header";
import type { SpectrumHeader } from "../../spectrum/header";
import { withDescriptor, writeAtomically } from "../../support/disk/atomic-file";
import { fileStart } from "../../support/disk/file-start";
import { localTimeText } from "../../support/time-text";
import { companionFile, headerLine } from "../gbtidl-header";
import type { RowPlace } from "./growing-file";

const LINE_BYTES = 633;
const HEAD_BYTES = 4096;
const REAL_WIDTH = 16;
/**
 * GBTIDL gives kept rows a date without a time, and dysh fails when it mixes those with the times of rows that it has
 * loaded. GBTIDL passes over a comment line; one at the very start makes dysh read the FITS file instead.
 */
const SEVERAL_ROWS_MARK = "# For GBTIDL. With this line first, dysh reads the FITS file instead.\n";

type Field = readonly [title: string, width: number, value: (header: SpectrumHeader, nchan: number) => string];

function text(title: string, width: number, value: (header: SpectrumHeader) => string): Field {
  return [title, width, (header) => fitsText(String(value(header))).slice(0, width)];
}

function integer(title: string, width: number, value: (header: SpectrumHeader, nchan: number) => number): Field {
  const fitted = (digits: string) => (digits.length > width ? "*".repeat(width) : digits);
  return [title, width, (header, nchan) => fitted(String(Math.trunc(value(header, nchan))))];
}

function real(title: string, value: (header: SpectrumHeader, nchan: number) => number): Field {
  const format = (number: number) => number.toExponential(Math.abs(Math.log10(Math.abs(number) || 1)) < 99 ? 9 : 8);
  const withTwoDigitExponent = (text: string) => (text.at(-3) === "e" ? `${text.slice(0, -1)}0${text.at(-1)}` : text);
  // Most values are those of the row before, and formatting one is slow.
  let last = { number: NaN, text: "NaN" };
  const textOf = (number: number) =>
    (Object.is(number, last.number) ? last : (last = { number, text: withTwoDigitExponent(format(number)) })).text;
  return [title, REAL_WIDTH, (header, nchan) => textOf(Number(value(header, nchan)))];
}

/** From SOURCE on: what the spectrum itself decides. */
const SPECTRUM_FIELDS: readonly Field[] = [
  text("SOURCE", 32, (h) => h.source),
  text("PROCEDURE", 9, (h) => h.procedure),
  text("OBSID", 32, (h) => h.obsid),
  integer("E2ESC", 5, () => 0),
  integer("PROCS", 5, (h) => h.procseqn),
  integer("SCAN", 10, (h) => h.scan_number),
  text("POL", 3, (h) => h.polarization),
  integer("PLNUM", 5, (h) => h.polarization_num),
  integer("IFNUM", 5, (h) => h.if_number),
  integer("FEED", 5, (h) => h.feed),
  integer("FDNUM", 5, (h) => h.feed_num),
  integer("INT", 10, (h) => h.integration),
  integer("NUMCHN", 6, (_, nchan) => nchan),
  text("SIG", 3, (h) => (h.sig_state ? "T" : "F")),
  text("CAL", 3, (h) => (h.cal_state ? "T" : "F")),
  text("SAMPLER", 12, (h) => h.sampler_name),
  real("AZIMUTH", (h) => h.azimuth),
  real("ELEVATION", (h) => h.elevation),
  real("LONGITUDE", (h) => h.longitude_axis),
  real("LATITUDE", (h) => h.latitude_axis),
  real("TRGTLONG", (h) => h.target_longitude),
  real("TRGTLAT", (h) => h.target_latitude),
  integer("SUB", 3, (h) => h.subref_state),
  real("LST", (h) => h.lst),
  real(
    "CENTFREQ",
    (h, nchan) => h.reference_frequency + ((nchan - 1) / 2 - h.reference_channel) * h.frequency_interval,
  ),
  real("RESTFREQ", (h) => h.line_rest_frequency),
  real("VELOCITY", (h) => h.source_velocity),
  real("FREQINT", (h) => h.frequency_interval),
  real("FREQRES", (h) => h.frequency_resolution),
  text("DATEOBS", 22, (h) => h.date),
  text("TIMESTAMP", 22, (h) => h.timestamp),
  real("BANDWIDTH", (h) => h.bandwidth),
  real("EXPOSURE", (h) => h.exposure),
  real("TSYS", (h) => h.tsys),
  integer("NSAVE", 10, (h) => h.nsave),
  text("PROCSCAN", 16, (h) => h.procscan),
  text("PROCTYPE", 16, (h) => h.proctype),
  text("WCALPOS", 16, (h) => h.calposition),
];

/** All of a record's line but its place in the file. */
export interface IndexEntry {
  readonly project: string;
  readonly observer: string;
  readonly backend: string;
  readonly fields: string;
}

export function indexEntry(header: SpectrumHeader, nchan: number): IndexEntry {
  const fields = SPECTRUM_FIELDS.map(([, width, value]) => value(header, nchan).padStart(width)).join(" ");
  const [project, observer, backend] = [header.projid, header.observer, header.backend].map(String).map(fitsText);
  return { project, observer, backend, fields };
}

const SPECTRUM_TITLES = SPECTRUM_FIELDS.map(([title, width]) => title.padStart(width)).join(" ");
const TITLE_LINE = `#INDEX#${"PROJECT".padStart(16)} ${"FILE".padStart(64)} EXT     ROW${SPECTRUM_TITLES}\n`;

function recordLine(fitsFile: string, entry: IndexEntry, { record, extension, row }: RowPlace): string {
  // From a million on, these numbers take over the space that follows them.
  const counter = (count: number) => String(count).padStart(6).padEnd(7);
  const name = fitsText(path.basename(fitsFile)).slice(0, 64).padStart(64);
  const table = extension < 1000 ? String(extension).padStart(3) : "***";
  return `${counter(record)}${entry.project.slice(0, 16).padStart(16)} ${name} ${table} ${counter(row)}${entry.fields}\n`;
}

function headerText({ observer, backend }: IndexEntry): string {
  const now = localTimeText();
  const values = { created: now, last_modified: now, version: "1.7", observer, backend };
  const all = { ...values, tcal_rx_table: "unknown", created_by: "gbtidl", sprotect: "1" };
  const lines = Object.entries(all).map(([key, value]) => headerLine(key, value));
  return ["[header]", ...lines, "[rows]", TITLE_LINE].join("\n");
}

/** The start of the index: empty if there is none, undefined if the file by that name is something else. */
function readHead(indexFile: string): string | undefined {
  const stat = fs.statSync(indexFile, { throwIfNoEntry: false });
  if (!stat) return "";
  if (!stat.isFile()) return undefined;
  const head = fileStart(indexFile, HEAD_BYTES);
  return head === "" || head.replace(SEVERAL_ROWS_MARK, "").startsWith("[header]") ? head : undefined;
}

/** Whether the name of the index is free, or taken by an index. */
export function mayWriteIndex(fitsFile: string): boolean {
  return readHead(companionFile(fitsFile, "index")) !== undefined;
}

export function removeIndex(fitsFile: string): void {
  if (mayWriteIndex(fitsFile)) fs.rmSync(companionFile(fitsFile, "index"), { force: true });
}

export function writeIndex(fitsFile: string, records: readonly (readonly [IndexEntry, RowPlace])[]): void {
  writeAtomically(companionFile(fitsFile, "index"), (descriptor) => {
    fs.writeFileSync(descriptor, (records.length > 1 ? SEVERAL_ROWS_MARK : "") + headerText(records[0][0]));
    for (const [entry, place] of records) fs.writeFileSync(descriptor, recordLine(fitsFile, entry, place));
  });
}

/** Adds lines for consecutive rows. False, with nothing changed, unless the index holds just the records before them. */
export function extendIndex(fitsFile: string, entries: readonly IndexEntry[], first: RowPlace): boolean {
  const indexFile = companionFile(fitsFile, "index");
  const head = readHead(indexFile) ?? "";
  const title = head.indexOf(TITLE_LINE);
  const end = title + LINE_BYTES * (first.record + 1);
  const isOfThisFile = head.includes(` ${fitsText(path.basename(fitsFile)).slice(0, 64)} `);
  if (!head.startsWith(SEVERAL_ROWS_MARK) || title < 0 || !isOfThisFile || fs.statSync(indexFile).size !== end)
    return false;
  const lines = entries.map((entry, i) =>
    recordLine(fitsFile, entry, { ...first, record: first.record + i, row: first.row + i }),
  );
  withDescriptor(fs.openSync(indexFile, "r+"), (descriptor) => {
    writeAt(descriptor, Buffer.from(lines.join(""), "latin1"), end);
    const modified = /^last_modified = .{240}$/m.exec(head);
    if (modified) writeAt(descriptor, Buffer.from(headerLine("last_modified", localTimeText())), modified.index);
  });
  return true;
}
