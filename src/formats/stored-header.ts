// The header that a text file carries in its comments: ours, or the FITS keywords that dysh puts in ECSV.
import { parse } from "yaml";
import { parseDateTime } from "../sky/time";
import { HEADER_FIELDS, emptyHeader, type SpectrumHeader } from "../spectrum/header";
import { isPlainObject } from "../support/plain-object";
import { UserError } from "../support/user-error";
import { HEADER_VERSION } from "./text-writers";

const MAX_HEADER_LENGTH = 2 ** 20;
const MAX_NESTING = 50;

const FITS_KEYWORDS: { readonly [Field in keyof SpectrumHeader]?: string } = {
  ...{ source: "OBJECT", projid: "PROJID", observer: "OBSERVER", telescope: "TELESCOP", scan_number: "SCAN" },
  ...{ tsys: "TSYS", exposure: "EXPOSURE", duration: "DURATION", units: "TUNIT7", line_rest_frequency: "RESTFREQ" },
  ...{ source_velocity: "VELOCITY", if_number: "IFNUM", polarization_num: "PLNUM", feed_num: "FDNUM" },
};

export interface StoredHeader {
  readonly header: SpectrumHeader;
  readonly history: readonly string[];
  /** What the file says of its x column beyond its title. */
  readonly xLabel: string;
  /** By column name. */
  readonly units: ReadonlyMap<string, string>;
}

export function storedHeader(file: string, text: string): StoredHeader {
  const comments = (text.match(/^#.*/gm) ?? []).map((line) => line.replace(/^# ?/, ""));
  const isEcsv = comments[0]?.startsWith("%ECSV") ?? false;
  const isOurs = comments.some((line) => line.startsWith("gbt_header:"));
  const yaml = isEcsv ? comments.slice(1) : isOurs ? comments.filter((line) => /^\w+: /.test(line)) : [];
  const document = record(parseYaml(file, yaml.join("\n")));
  const meta = isEcsv ? record(document.meta) : document;
  if (Number(meta.gbt_header) > HEADER_VERSION) {
    throw new UserError(`${file} was written by a later release of gbt.`, "Update gbt.");
  }
  const columns = Array.isArray(document.datatype) ? document.datatype.map(record) : [];
  return {
    header: headerFrom(meta),
    history: Array.isArray(meta.history) ? meta.history.filter((command) => typeof command === "string") : [],
    xLabel: typeof meta.x_axis === "string" ? meta.x_axis : "",
    units: new Map(
      columns.flatMap(({ name, unit }) => (typeof name === "string" && typeof unit === "string" ? [[name, unit]] : [])),
    ),
  };
}

function parseYaml(file: string, text: string): unknown {
  const damaged = (why: string) => new UserError(`The header of ${file} ${why}.`, "Mend the lines that start with #.");
  const unquoted = text.length > MAX_HEADER_LENGTH ? undefined : text.replace(/"[^"\n]*"/g, "");
  if (unquoted === undefined || new RegExp(`([[{?-] *){${MAX_NESTING}}`).test(unquoted))
    throw damaged("is too large or too deeply nested");
  try {
    return parse(text, { logLevel: "error", uniqueKeys: false });
  } catch (error) {
    throw damaged(
      `is not valid YAML: ${String((error as Error).message)
        .split("\n")[0]
        .replace(/ at line.*/, "")}`,
    );
  }
}

/** astropy writes an ordered mapping, which arrives as a Map. */
function record(value: unknown): Record<string, unknown> {
  if (value instanceof Map) return Object.fromEntries(value);
  return isPlainObject(value) ? value : {};
}

/** Takes only values of the right type. */
function headerFrom(meta: Record<string, unknown>): SpectrumHeader {
  const header = emptyHeader();
  for (const field of HEADER_FIELDS) {
    const value = meta[field] ?? meta[FITS_KEYWORDS[field] ?? field];
    const isSite = Array.isArray(value) && value.length === 3 && value.every((part) => typeof part === "number");
    if (field === "site_location" ? isSite : typeof value === typeof header[field])
      Object.assign(header, { [field]: value });
  }
  return { ...header, ...(typeof meta["DATE-OBS"] === "string" && parseDateTime(meta["DATE-OBS"])) };
}
