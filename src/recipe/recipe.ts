// The script that makes buffer 0 again. It is handed out only after a trial run has done so.
import fs from "node:fs";
import path from "node:path";
import type { Call } from "../commands/command";
import type { SpectrumHeader } from "../spectrum/header";
import type { Product } from "../spectrum/origins/origin";
import type { Spectrum } from "../spectrum/spectrum";
import { badValue } from "../support/arguments";
import { writeFileAtomically } from "../support/disk/atomic-file";
import { startsWith } from "../support/disk/text-file";
import { expandHome } from "../support/paths";
import { UserError } from "../support/user-error";
import { changeIn } from "../workspace/recipes/input-nodes";
import { GBT_VERSION, originOf } from "../workspace/recipes/nodes";
import { summaryOf } from "../workspace/recipes/replay";
import type { Workspace } from "../workspace/workspace";
import { isKeepFile, withKeptRowsTraced } from "./kept-averages";
import { cannotFollow, damaged, lineText, type Line } from "./lines";
import { Plan } from "./plan";
import { tryLines } from "./trial";

const HEADING = "; gbt recipe";
/** A few times the rounding of a float32, for a spectrum whose header was rounded in a keep file on the way. */
const TOLERANCE = 1e-6;
/** A keep file gives these back as they were, to that rounding. */
const COMPARED_FIELDS: readonly (keyof SpectrumHeader)[] = ["units", "tsys", "exposure", "frequency_interval"];

/** What of `again` is not as in `original`, if anything. */
function difference(original: Spectrum, again: Spectrum): string | undefined {
  const { data } = original;
  if (again.nchan !== data.length) return "another number of channels";
  const typical = data.reduce((sum, sample) => sum + (Number.isFinite(sample) ? Math.abs(sample) : 0), 0) / data.length;
  const agree = (a: unknown, b: unknown, floor = 0) =>
    Object.is(a, b) ||
    Math.abs(Number(a) - Number(b)) <= TOLERANCE * (Math.min(Math.abs(Number(a)), Math.abs(Number(b))) + floor);
  if (data.some((sample, channel) => !agree(sample, again.data[channel], typical))) return "other samples";
  const startHz = (one: Spectrum) => one.reference_frequency - one.reference_channel * one.frequency_interval;
  if (Math.abs(startHz(original) - startHz(again)) > 1e-3 * Math.abs(original.frequency_interval))
    return "another axis";
  const field = COMPARED_FIELDS.find((name) => !agree(original[name], again[name]));
  return field && `another ${field}`;
}

function relocation(moved: readonly string[]): (file: string) => string {
  if (moved.length % 2 !== 0)
    throw badValue("moved", moved, "pairs of an old and a new path, such as ['/old', '/new']");
  const paths = moved.map((name) => path.resolve(expandHome(name)));
  return (file) => {
    const pair = paths.findIndex((old, i) => i % 2 === 0 && `${file}/`.startsWith(path.join(old, "/")));
    return pair < 0 ? file : path.join(paths[pair + 1], file.slice(paths[pair].length));
  };
}

const abridged = (line: Line) => `"${lineText(line).replace(/^(.{200}).+/s, "$1...")}"`;

/**
 * Returns a script that makes buffer 0 again from the data on disk, once a trial run has shown that it does. If there
 * can be none, the error names the step at fault. `commands` are those that a command's handler is given, and `moved`
 * holds pairs of the old and the new path of inputs or their folders.
 */
export function recipeScript(workspace: Workspace, commands: Call["commands"], moved: readonly string[] = []): string {
  const origin = originOf(workspace.current);
  const relocated = relocation(moved);
  try {
    const traced = ofSoundRecipe(() => withKeptRowsTraced(origin, relocated));
    if (traced !== origin) return scriptFor(traced, workspace, commands, relocated);
  } catch (error) {
    // The kept rows cannot be made again, but they can still be read.
    if (!(error instanceof UserError)) throw error;
    workspace.console.note(
      `The kept spectra were not traced to raw data. ${error.message.replace(/^.*?recipe: /, "Cause: ")}`,
    );
  }
  return scriptFor(origin, workspace, commands, relocated);
}

function scriptFor(
  origin: Product,
  workspace: Workspace,
  commands: Call["commands"],
  relocated: (path: string) => string,
): string {
  const { current, console } = workspace;
  const { plan, text, changes } = ofSoundRecipe(() => {
    const plan = new Plan(origin, current.isContinuum, commands, relocated);
    const files = [...plan.scene.files.values()];
    const checks = files.flatMap(({ path: file, bytes, modified, isKept }) =>
      isKept ? [] : { command: "recipe_file", args: [file, bytes, modified] },
    );
    const text = [...checks, ...plan.lines].map(lineText);
    return { plan, text, changes: files.map((file) => ({ ...file, change: changeIn(file) })) };
  });
  const missing = changes.find(({ change }) => change === "is missing");
  if (missing) {
    const first = plan.lines.findIndex((line) => JSON.stringify(line).includes(JSON.stringify(missing.path)));
    const reader = plan.lines.slice(first).find((line) => "made" in line) ?? plan.lines[first];
    throw cannotFollow(
      `${missing.path}, which ${abridged(reader)} read, is missing`,
      "Put it back, or say where it is with moved=['old path', 'new path'].",
    );
  }
  const changed = changes.flatMap(({ path: file, change }) => (change ? `${file} ${change}` : []));
  const again = tried(plan, workspace, commands, changed);
  for (const { path: file, change, isKept } of changes) {
    if (isKept || isKeepFile(file))
      console.warn(`The script starts from the spectra kept in ${file}, and not from their raw data.`);
    else if (change) console.warn(`${file} ${change}, but still gives this spectrum.`);
  }
  const versions = [...plan.versions].map((version) => (/^[\w.+-]{1,40}$/.test(version) ? version : "?"));
  return [
    `${HEADING}: running this script makes the spectrum again in buffer 0. It writes no file.`,
    `; The spectrum was made by gbt ${versions.join(" and ")}, and the script tried with gbt ${GBT_VERSION}.`,
    "recipe_begin",
    ...text,
    lineText({ command: "recipe_end", args: [summaryOf(again).map((value) => Number(value.toPrecision(12)))] }),
    "",
  ].join("\n");
}

/** A recipe from a file is JSON of any shape, so a member that is missing or of another type shows damage. */
function ofSoundRecipe<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw ["TypeError", "RangeError"].includes(Object(error).name) ? damaged() : error;
  }
}

/** Returns what the lines make, if that is the spectrum in buffer 0. */
function tried(plan: Plan, workspace: Workspace, commands: Call["commands"], changed: readonly string[]): Spectrum {
  const lines = [{ command: "recipe_begin" }, ...plan.lines];
  const { result, failure, firstToDiffer } = ofSoundRecipe(() => tryLines(lines, commands, workspace.console));
  const fault = result && difference(workspace.current, result);
  if (result && !fault) return result;
  const step = firstToDiffer ?? plan.lines.findLast((line) => "made" in line) ?? lines[0];
  const what = failure
    ? `${abridged(failure.line)} now fails (${failure.error.message.replace(/\.$/, "")})`
    : `${abridged(step)} now gives ${firstToDiffer ? "other samples" : fault}`;
  if (changed.length > 0) throw cannotFollow(`${what}, and ${changed.join(", and ")}`, "Restore the input as it was.");
  const others = [...plan.versions].filter((version) => version !== GBT_VERSION);
  throw cannotFollow(
    `${what}, though its files have their old size and date`,
    others.length > 0
      ? `It was made by gbt ${others.join(" and ")}; try that version.`
      : "Either their contents have changed, or the step depended on something that is not recorded.",
  );
}

/** Writes the script of `recipeScript` to a file whose name ends in .gbt. It replaces only an earlier recipe. */
export function writeRecipe(
  file: string,
  workspace: Workspace,
  commands: Call["commands"],
  moved: readonly string[] = [],
): void {
  if (!file.endsWith(".gbt"))
    throw new UserError(`A script's name must end in .gbt, and ${file} does not.`, `Try '${file}.gbt'.`);
  if (fs.existsSync(file) && !startsWith(file, HEADING))
    throw new UserError(`${file} exists and is not a recipe.`, "Choose another name, or remove it.");
  writeFileAtomically(file, recipeScript(workspace, commands, moved));
}
