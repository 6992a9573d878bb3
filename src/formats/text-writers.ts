// A spectrum as a table of two columns, in each of the text formats that astropy reads.
import { fitsText } from "../fits/write-header";
import { axisKind, type SpectralAxis } from "../spectrum/axis";
import { HEADER_FIELDS } from "../spectrum/header";
import type { Spectrum } from "../spectrum/spectrum";
import { escapeXml } from "../support/xml-text";
import { physicalUnit } from "../sdfits/file-unit";

/** The version of the header that these files carry. */
export const HEADER_VERSION = 1;

type KeywordValue = string | number | readonly number[] | readonly string[];

export interface TextTable {
  /** `name` is for formats that have a place for units; `title` holds the name and the unit in one word. */
  readonly columns: readonly {
    readonly name: string;
    readonly title: string;
    readonly unit: string;
    readonly bits: 32 | 64;
  }[];
  readonly rows: readonly (readonly [x: string, y: string])[];
  readonly header: readonly (readonly [name: string, value: KeywordValue])[];
}

export function textTable(spectrum: Spectrum, axis: SpectralAxis): TextTable {
  const kind = axisKind(axis.unit);
  const qualifiers = {
    channel: [],
    frequency: [axis.frame, axis.unit],
    velocity: [axis.veldef, axis.frame, axis.unit],
  }[kind];
  const scale = spectrum.units.replace(/[^A-Za-z0-9*/.-]/g, "");
  const x = axis.values(spectrum.nchan);
  return {
    columns: [
      { name: kind, title: [kind, ...qualifiers].join("_"), unit: kind === "channel" ? "" : axis.unit, bits: 64 },
      { name: "flux", title: scale ? `flux_${scale}` : "flux", unit: physicalUnit(spectrum.units) ?? "", bits: 32 },
    ],
    rows: Array.from(spectrum.data, (sample, channel) => [String(x[channel]), shortestFloat32(sample)]),
    header: [
      ["gbt_header", HEADER_VERSION],
      ["x_axis", [kind, ...qualifiers].join("_")],
      ...HEADER_FIELDS.map((name) => [name, spectrum[name]] as const),
      ["history", spectrum.history],
    ],
  };
}

function shortestFloat32(sample: number): string {
  if (!Number.isFinite(sample)) return String(sample).replace("Infinity", "Inf");
  const digits = [7, 8].find((count) => Math.fround(Number(sample.toPrecision(count))) === sample) ?? 9;
  return String(Number(sample.toPrecision(digits)));
}

/** In the part of YAML that versions 1.1 and 1.2 read alike, on one line of ASCII. */
function yamlValue(value: KeywordValue): string {
  if (typeof value === "object") return `[${value.map(yamlValue).join(", ")}]`;
  if (typeof value === "string") {
    const escaped = (character: string) => `\\U${(character.codePointAt(0) ?? 0).toString(16).padStart(8, "0")}`;
    return `"${value.replace(/["\\]/g, "\\$&").replace(/[^ -~]/gu, escaped)}"`;
  }
  if (Number.isNaN(value)) return ".nan";
  return String(value)
    .replace("Infinity", ".inf")
    .replace(/^(-?\d+)e/, "$1.0e");
}

const headerComments = ({ header }: TextTable, indent = "") =>
  header.map(([name, value]) => `# ${indent}${name}: ${yamlValue(value)}`);
const titles = ({ columns }: TextTable) => columns.map(({ title }) => title);
const dataLines = ({ rows }: TextTable, separator: string) => rows.map((row) => row.join(separator));

/** Cells padded to their column's width, between the edge marks. */
function aligner(rows: readonly (readonly string[])[]): (cells: readonly string[], edge: string) => string {
  const widths = [0, 1].map((column) => rows.reduce((most, cells) => Math.max(most, cells[column].length), 0));
  return (cells, edge) =>
    `${edge} ${cells.map((cell, column) => cell.padStart(widths[column])).join(` ${edge} `)} ${edge}`;
}

function ecsv(table: TextTable): string[] {
  const datatypes = table.columns.map(
    ({ name, unit, bits }) => `# - {name: ${name}, ${unit && `unit: ${unit}, `}datatype: float${bits}}`,
  );
  const names = table.columns.map(({ name }) => name).join(" ");
  return [
    "# %ECSV 1.0",
    "# ---",
    "# datatype:",
    ...datatypes,
    "# meta:",
    ...headerComments(table, "  "),
    names,
    ...dataLines(table, " "),
  ];
}

function fixedWidth(table: TextTable): string[] {
  const rows = [titles(table), ...table.rows];
  const align = aligner(rows);
  return [...headerComments(table), ...rows.map((cells) => align(cells, "|"))];
}

function ipac({ header, columns, rows }: TextTable): string[] {
  const keywords = header.flatMap(([name, value]) => {
    if (name === "history") return [value].flat().map((command) => `\\ ${fitsText(String(command))}`);
    return `\\${name} = ${typeof value === "number" ? value : `'${fitsText(String(value))}'`}`;
  });
  const heading = [
    columns.map(({ name }) => name),
    ["double", "double"],
    columns.map(({ unit }) => unit),
    ["null", "null"],
  ];
  const align = aligner([...heading, ...rows]);
  return [...keywords, ...heading.map((cells) => align(cells, "|")), ...rows.map((cells) => align(cells, " "))];
}

function votable({ header, columns, rows }: TextTable): string[] {
  const attribute = (value: KeywordValue) =>
    escapeXml(
      [value]
        .flat()
        .join(" ")
        .replace(/[^\u0020-\ud7ff\ue000-\ufffd]/gu, "?"),
    );
  const parameters = header.flatMap(([name, value]) => {
    if (name === "history") return [];
    const type =
      typeof value === "string"
        ? 'datatype="unicodeChar" arraysize="*"'
        : `datatype="double"${typeof value === "object" ? ' arraysize="*"' : ""}`;
    return `<PARAM name="${name}" ${type} value="${attribute(value)}"/>`;
  });
  const history = header.flatMap(([name, value]) => (name === "history" ? value : []));
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<VOTABLE version="1.4" xmlns="http://www.ivoa.net/xml/VOTable/v1.3">',
    '<RESOURCE><TABLE name="spectrum">',
    ...parameters,
    ...columns.map(
      ({ name, unit, bits }) =>
        `<FIELD name="${name}" datatype="${bits === 64 ? "double" : "float"}"${unit && ` unit="${unit}"`}/>`,
    ),
    "<DATA><TABLEDATA>",
    ...rows.map(([x, y]) => `<TR><TD>${x}</TD><TD>${y}</TD></TR>`),
    "</TABLEDATA></DATA>",
    ...history.map((command, i) => `<INFO ID="history${i + 1}" name="history" value="${attribute(command)}"/>`),
    "</TABLE></RESOURCE>",
    "</VOTABLE>",
  ];
}

/** The lines of the file. The three plain-text forms have the names that astropy and dysh give them. */
export const TEXT_WRITERS = {
  // No header: spreadsheets and astropy's CSV reader know no comments.
  csv: (table: TextTable) => [titles(table).join(), ...dataLines(table, ",")],
  ecsv,
  ipac,
  votable,
  basic: (table: TextTable) => [...headerComments(table), titles(table).join(" "), ...dataLines(table, " ")],
  commented_header: (table: TextTable) => [
    `# ${titles(table).join(" ")}`,
    ...headerComments(table),
    ...dataLines(table, " "),
  ],
  fixed_width: fixedWidth,
};
