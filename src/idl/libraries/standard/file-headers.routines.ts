// What the start of a file says about it.
import fs from "node:fs";
import { withDescriptor } from "../../../support/disk/atomic-file";
import { readTextFile } from "../../../support/disk/text-file";
import { errorCode } from "../../../support/file-errors";
import { func, procedure, type Call, type Declaration } from "../../builtins/builtin";
import { expandFileName, findOnPath } from "../../system/search-path";
import { structureOf } from "../../values/structures";
import { long, longs, type Value } from "../../values/values";

const GIF_HEADER_BYTES = 10;

/** 1 for a GIF file, and 0 for any other or for one that cannot be read. */
function queryGif(call: Call): Value {
  const header = Buffer.alloc(GIF_HEADER_BYTES);
  try {
    withDescriptor(fs.openSync(expandFileName(call.text(0)), "r"), (descriptor) => fs.readSync(descriptor, header));
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
  }
  if (!/^GIF8[79]a/.test(header.toString("latin1"))) return long(0);
  call.give(1, () =>
    structureOf([
      ["channels", long(1)],
      ["dimensions", longs([header.readUInt16LE(6), header.readUInt16LE(8)])],
      ["type", "GIF"],
    ]),
  );
  return long(1);
}

/** Prints the comments of name.pro from each `;+` to the next `;-`. */
function printDocumentation(call: Call): void {
  const name = `${call.text(0).replace(/\.pro$/, "")}.pro`;
  const file = findOnPath([name], expandFileName(call.text("directory", call.runtime.searchPath)));
  if (file === undefined)
    throw call.error(`there is no ${name} here or on the path.`, "For gbt's own routines, use help.");
  const blocks = [...readTextFile(file).matchAll(/^;\+.*\n([^]*?)^;-/gm)].map(([, block]) => block.replace(/^;/gm, ""));
  call.runtime.console.print(`----- Documentation for ${file} -----\n${blocks.join("").trimEnd()}`);
}

export const routines = (): Declaration[] => [
  func("query_gif(file, [info])", queryGif),
  procedure("doc_library, name, directory=", printDocumentation),
];
