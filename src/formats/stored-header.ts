// The header that a text file carries in its comments: ours, or the FITS keywords that dysh puts in ECSV.
import { parse } from "yaml";
import { emptyHeader } from "../spectrum/header";
import { isPlainObject } from "../support/plain-object";
import { UserError } from "../support/user-error";
import { headerOfKeywords, withFields } from "./fits-keywords";
import type { Column } from "./table";
import type { TableHeader } from "./table-spectrum";
import { HEADER_VERSION } from "./text-writers";

const MAX_HEADER_LENGTH = 2 ** 20;
const MAX_NESTING = 50;

export interface StoredHeader extends TableHeader {
  /** What ECSV says of each column, by its title. */
  readonly columns: ReadonlyMap<string, Pick<Column, "unit" | "description">>;
}

export function storedHeader(file: string, text: string): StoredHeader {
  const comments = (text.match(/^#.*/gm) ?? []).map((line) => line.replace(/^# ?/, ""));
  const isEcsv = comments[0]?.startsWith("%ECSV") ?? false;
  const hasOurComments = comments.some((line) => line.startsWith("gbt_header:"));
  const yaml = isEcsv ? comments.slice(1) : hasOurComments ? comments.filter((line) => /^\w+: /.test(line)) : [];
  const document = record(parseYaml(file, yaml.join("\n")));
  const meta = isEcsv ? record(document.meta) : document;
  if (Number(meta.gbt_header) > HEADER_VERSION) {
    throw new UserError(`${file} was written by a later release of gbt.`, "Update gbt.");
  }
  const columns = Array.isArray(document.datatype) ? document.datatype.map(record) : [];
  const textOf = (value: unknown) => (typeof value === "string" ? value : undefined);
  const isOurs = meta.gbt_header !== undefined;
  return {
    header: withFields(isOurs ? emptyHeader() : headerOfKeywords(meta), (field) => meta[field]),
    isOurs,
    keywords: meta,
    history: Array.isArray(meta.history) ? meta.history.filter((command) => typeof command === "string") : [],
    xLabel: textOf(meta.x_axis),
    columns: new Map(
      columns.map(({ name, unit, description }) => [
        String(name),
        { unit: textOf(unit), description: textOf(description) },
      ]),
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
