// Reads GBTIDL's catalogue, a Splatalogue export, or a JPL or CDMS .cat file, telling them apart by their contents.
import path from "node:path";
import { LIGHT_SPEED_MPS } from "../sky/doppler";
import { MAX_LINE_LENGTH, cellNumber, splitCells } from "../support/delimited-text";
import { describeIntegers } from "../support/number-lists";
import { defaultReporter, type Reporter } from "../support/reporter";
import { readTextLines } from "../support/text-file";
import { UserError } from "../support/user-error";
import { KELVIN_PER_MHZ, catalogueLine, type CatalogueLine } from "./catalogue";

const MHZ_PER_WAVENUMBER = LIGHT_SPEED_MPS / 1e4;
const MAX_PREAMBLE_LINES = 100;
const SPREADSHEET_TOTAL = /^((grand |sub)?totals?|sum):?$/i;
const ENTITIES: Record<string, string | undefined> = {
  ...{ amp: "&", lt: "<", gt: ">", nbsp: " ", Omega: "Ω", Sigma: "Σ", Pi: "Π", Delta: "Δ", nu: "ν" },
  ...{ alpha: "α", beta: "β", gamma: "γ", delta: "δ", epsilon: "ε", zeta: "ζ" },
};

/** Undefined for a line that is not in the format. */
type LineReader = (text: string) => CatalogueLine | undefined;

/** In order of frequency. Unreadable lines are reported by number and left out. */
export function readLineCatalogue(file: string, reporter: Reporter = defaultReporter): CatalogueLine[] {
  const rows = readTextLines(file)
    .map((text, i) => ({ text: text.slice(0, MAX_LINE_LENGTH), number: i + 1 }))
    .filter(({ text }) => /[^\s,;:]/.test(text) && !/^\s*(;\s|;$|<\/?pre>\s*$)/.test(text));
  const format = findFormat(
    rows.slice(0, MAX_PREAMBLE_LINES).map(({ text }) => text),
    file,
  );
  const read = rows
    .slice(format?.start)
    .filter(({ text }) => !/^\s*[#;]/.test(text))
    .map(({ text, number }) => ({ number, line: format?.read(text) }));
  const lines = read.flatMap(({ line }) => line ?? []);
  if (lines.length === 0) {
    throw new UserError(
      `${file} holds no lines in a known format.`,
      "Give GBTIDL's catalogue, a JPL or CDMS .cat file, or a Splatalogue export whose frequency column names its unit.",
    );
  }
  const unreadable = read.flatMap(({ line, number }) => (line ? [] : number));
  if (unreadable.length > 0)
    reporter.warn(`${file}: line ${describeIntegers(unreadable)} cannot be read, and is left out.`);
  return lines.sort((a, b) => a.freq - b.freq);
}

function findFormat(preamble: readonly string[], file: string): { start: number; read: LineReader } | undefined {
  const readers = [gbtidlLine, (text: string) => pickettLine(text, path.basename(file).replace(/\..*/, ""))];
  for (const [start, text] of preamble.entries()) {
    const read = readers.find((reader) => reader(text));
    if (read) return { start, read };
    const titled = [":", "\t", ";", ",", "|"].map((separator) => splatalogueReader(text, separator)).find(Boolean);
    if (titled) return { start: start + 1, read: titled };
  }
  return undefined;
}

/** Splatalogue, and GBTIDL's extract of it, mark text up in HTML. */
function plainText(cell = ""): string {
  if (cell.trim() === "NULL") return "";
  const unmarked = cell
    .replace(/<\/?[a-z][^<>]{0,200}>/gi, "")
    .replace(/&(\w{1,8});/g, (all, name: string) => (Object.hasOwn(ENTITIES, name) && ENTITIES[name]) || all);
  return unmarked.replace(/\s+/g, " ").trim();
}

const numberIn = (cell = "") => cellNumber(cell.trim()) ?? NaN;
const isFrequency = (mhz: number) => mhz > 0 && mhz < Infinity;

function gbtidlLine(text: string): CatalogueLine | undefined {
  const cells = text.split(":");
  if (cells.length !== 9 || !isFrequency(numberIn(cells[0]))) return undefined;
  const [freq, freqerr, upperstatee] = [0, 1, 6].map((i) => numberIn(cells[i]));
  const [formula, name, qnums, obsastint, obsintref, linefreqref] = [2, 3, 4, 5, 7, 8].map((i) => plainText(cells[i]));
  return { freq, freqerr, formula, name, qnums, obsastint, upperstatee, obsintref, linefreqref };
}

/**
 * Fixed columns: frequency 13, error 8, intensity 8, degrees of freedom 2, lower energy 10 (cm⁻¹), degeneracy 3,
 * species tag 7, format 4, then 12 for each state's quantum numbers. CDMS's searches add the species' name.
 */
function pickettLine(text: string, fileName: string): CatalogueLine | undefined {
  const field = (start: number, end?: number) => text.slice(start, end).trim();
  const [value, error, intensity, lowerWavenumber, tag] = [
    [0, 13],
    [13, 21],
    [21, 29],
    [31, 41],
    [44, 51],
  ].map(([start, end]) => numberIn(field(start, end)));
  if (!isFrequency(value) || Number.isNaN(error + intensity + lowerWavenumber) || !Number.isInteger(tag))
    return undefined;
  // A negative error marks a line given in cm⁻¹.
  const unitMHz = error < 0 ? MHZ_PER_WAVENUMBER : 1;
  return catalogueLine({
    freq: value * unitMHz,
    freqerr: Math.abs(error) * unitMHz,
    formula: plainText(field(79)) || (/^c?\d+$/.test(fileName) ? String(Math.abs(tag)) : fileName),
    name: `tag ${Math.abs(tag)}`,
    qnums: plainText(`${field(55, 67)} - ${field(67, 79)}`),
    upperstatee: KELVIN_PER_MHZ * (lowerWavenumber * MHZ_PER_WAVENUMBER + value * unitMHz),
  });
}

/** A reader for the rows under this line, if it is a line of titles with a species and a frequency. */
function splatalogueReader(titleLine: string, separator: string): LineReader | undefined {
  // In a comma-separated export the titles' own "(rest frame, redshifted)" may be unquoted.
  const titles = splitCells(titleLine.replace(/^\s*#/, "").replace(/rest frame, ?redshifted/gi, "rest"), separator).map(
    (title) => plainText(title).toLowerCase(),
  );
  const find = (pattern: RegExp) => titles.findIndex((title) => pattern.test(title));
  const species = [/^(species|formula|molecule)$/, /^name$/].map(find).find((column) => column >= 0);
  const frequencies = [/ordered/, /meas/, /./]
    .flatMap((kind) =>
      [...titles.keys()].filter((i) => /freq/.test(titles[i]) && !/err|unc/.test(titles[i]) && kind.test(titles[i])),
    )
    .flatMap((column) => {
      const unitMHz = /ghz/.test(titles[column]) ? 1000 : /mhz|^orderedfreq$/.test(titles[column]) ? 1 : undefined;
      return unitMHz ? { column, unitMHz } : [];
    });
  if (species === undefined || frequencies.length === 0) return undefined;
  const [name, qnums, intensity, list] = [
    /^chemical.name/,
    /resolved.qns|^qns$|quantum|transition/,
    /lovas/,
    /linelist/,
  ].map(find);
  const [upperK, upperCm, lowerK, lowerCm] = [
    /^(e_?u|upper.*energy).*k\)?$/,
    /^e_?u.*cm/,
    /^(e_?l|lower.*energy).*k\)?$/,
    /^e_?l.*cm/,
  ].map(find);
  return (text) => {
    const cells = splitCells(text, separator);
    // "rest, redshifted" pairs are written with decimal points.
    const restIn = (cell = "") => numberIn(plainText(cell).replace(/(\.\d*) ?[,(].*/, "$1"));
    const freq = frequencies.map(({ column, unitMHz }) => restIn(cells[column]) * unitMHz).find(isFrequency);
    if (freq === undefined || cells.slice(titles.length).some((cell) => cell !== "")) return undefined;
    const formula = plainText(cells[species]);
    if (SPREADSHEET_TOTAL.test(formula)) return undefined;
    const kelvin = (column: number) => numberIn(cells[column]) * MHZ_PER_WAVENUMBER * KELVIN_PER_MHZ;
    const stepK = freq * KELVIN_PER_MHZ;
    const energies = [
      numberIn(cells[upperK]),
      kelvin(upperCm),
      numberIn(cells[lowerK]) + stepK,
      kelvin(lowerCm) + stepK,
    ];
    return catalogueLine({
      freq: Number(freq.toPrecision(14)),
      formula,
      name: plainText(cells[name]),
      qnums: plainText(cells[qnums]),
      obsastint: plainText(cells[intensity]),
      upperstatee: energies.find(Number.isFinite),
      linefreqref: plainText(cells[list]),
    });
  };
}
