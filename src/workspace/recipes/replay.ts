import path from "node:path";
import { FlagFile } from "../../sdfits/flags/flag-file";
import { parseRule } from "../../sdfits/flags/rule";
import { UnsavedFlags } from "../../sdfits/flags/unsaved-flags";
import { companionFile } from "../../sdfits/gbtidl-header";
import type { Container } from "../../spectrum/container";
import { samplesDigest, sealOf } from "../../spectrum/origins/origin";
import type { Spectrum } from "../../spectrum/spectrum";
import { withCleanup } from "../../support/cleanup";
import { UserError } from "../../support/user-error";
import type { WorkspaceConsole } from "../console";
import { changeIn } from "./input-nodes";
import { applySetting } from "./settings";
import type { WatchedParts } from "./watched-workspace";

/** Of the sums of `summaryOf`, as a fraction of the root of the sum of squares. */
const TOLERANCE = 1e-6;

/**
 * A few numbers that change if a spectrum does: its channels, its blanks, the root of the sum of squares of the rest,
 * their plain sum, and their sum with signs that follow no pattern of the data.
 */
export function summaryOf({ data }: Container): number[] {
  let blanks = 0;
  let squares = 0;
  let sum = 0;
  let signedSum = 0;
  data.forEach((sample, channel) => {
    if (!Number.isFinite(sample)) return void blanks++;
    squares += sample * sample;
    sum += sample;
    signedSum += Math.imul(channel * channel, 0x9e3779b1) < 0 ? -sample : sample;
  });
  return [data.length, blanks, Math.sqrt(squares), sum, signedSum];
}

interface ReplayHost extends WatchedParts {
  readonly console: WorkspaceConsole;
  readonly current: Spectrum;
}

interface Run {
  /** What `end` puts back. */
  readonly unsavedFlags: UnsavedFlags["state"];
  readonly output: ReplayHost["output"]["state"];
  /** The files that are not as the recipe knew them, each in a clause. */
  readonly changes: string[];
  /** By flag file: the rules on disk, and the recipe's. */
  readonly flags: Map<string, { readonly saved: readonly string[]; rules: readonly string[] }>;
  catching?: { readonly places: readonly number[]; readonly caught: Map<number, Container>; count: number };
}

/** The state of a recipe's script while it runs. It lends the script other flags, and keeps it from writing files. */
export class RecipeReplay {
  #run?: Run;
  readonly #workspace: ReplayHost;

  /** @internal */
  constructor(workspace: ReplayHost) {
    this.#workspace = workspace;
  }

  /** Whether a recipe has begun and not ended. */
  get isRunning(): boolean {
    return this.#run !== undefined;
  }

  /** Starts a recipe. It ends with `end`, with a failure, or with a command that recipes do not use. */
  begin(): void {
    this.#stop();
    const { input, output } = this.#workspace;
    this.#run = { unsavedFlags: input.unsavedFlags.state, output: output.state, changes: [], flags: new Map() };
  }

  /** Refuses to go on if an input is missing, and warns if its size or its time of writing (in UTC) is another. */
  checkFile(file: string, bytes: number, modified: string): void {
    const { changes } = this.#running;
    const change = changeIn({ path: file, bytes, modified });
    if (change === "is missing")
      throw new UserError(
        `${file}, which this recipe reads, is missing.`,
        "Put it back, or change its path in the script.",
      );
    if (change === undefined) return;
    changes.push(`${file} ${change}`);
    this.#workspace.console.warn(`${file} ${change}. The end of the recipe checks whether that matters.`);
  }

  /** Until the recipe ends, these rules stand in for the flags of a FITS file, or are added to its earlier ones. */
  useFlags(fitsFile: string, rules: readonly string[], isAddition: boolean): void {
    const { flags } = this.#running;
    const bad = rules.find((rule) => typeof parseRule(rule) === "string");
    if (bad !== undefined)
      throw new UserError(`'${bad}' is no flag rule: ${parseRule(bad)}.`, "Copy a line of a .flag file.");
    const file = companionFile(path.resolve(fitsFile), "flag");
    const entry = flags.get(file) ?? { saved: this.#savedRules(file), rules: [] };
    entry.rules = isAddition ? entry.rules.concat(rules) : rules;
    flags.set(file, entry);
    const { unsavedFlags } = this.#workspace.input;
    unsavedFlags.state = { ...unsavedFlags.state, [file]: { added: entry.rules, removed: entry.saved } };
  }

  /** Sets the stack, or a field of `g` such as `regions` or `gauss.fit`. Numbers that are left out are as gbt starts. */
  set(name: string, numbers: ArrayLike<number>): void {
    const { g, stack } = this.#workspace;
    if (name !== "stack") return applySetting(g, name, numbers);
    stack.clear();
    stack.append(numbers);
  }

  /** Until `caught`, nothing goes to the output file. Of what would have, the spectra at these places are held. */
  catchKept(places: readonly number[]): void {
    this.#running.catching = { places, caught: new Map(), count: 0 };
  }

  /** Returns the spectra that `catchKept` asked for. */
  caught(): Spectrum[] {
    const run = this.#running;
    const { places = [], caught, count = 0 } = run.catching ?? {};
    run.catching = undefined;
    const spectra = places.flatMap((place) => caught?.get(place) ?? []);
    if (spectra.length > 0 && spectra.length === places.length) return spectra as Spectrum[];
    throw new UserError(`Only ${count} spectra were made, which is too few.`, "Check that the input is unchanged.");
  }

  /** Ends the recipe, and refuses a buffer 0 that does not have the summary which the script was written with. */
  end(summary: ArrayLike<number>): void {
    const { changes } = this.#running;
    this.#stop();
    const found = summaryOf(this.#workspace.current);
    if (found.every((value, i) => Math.abs(value - summary[i]) <= (i < 2 ? 0 : TOLERANCE * found[2]))) return;
    throw new UserError(
      `Buffer 0 is not the spectrum that this recipe was written for${changes.map((change) => `; ${change}`).join("")}.`,
      changes.length > 0 ? "Restore the input." : "Check the script, the data and the version of gbt.",
    );
  }

  /** @internal Takes the spectra, and returns true, if the recipe is catching them. */
  catches(spectra: Iterable<Container>): boolean {
    const catching = this.#run?.catching;
    if (!catching) return false;
    const wanted = new Set(catching.places);
    for (const spectrum of spectra) {
      if (wanted.has(catching.count)) {
        // Its origin was meant for a file, and so has no seal yet.
        const origin = spectrum.origin && { ...spectrum.origin, seal: sealOf(spectrum, samplesDigest(spectrum.data)) };
        catching.caught.set(catching.count, Object.assign(spectrum.with(), { origin }));
      }
      catching.count++;
    }
    return true;
  }

  /** @internal Runs a command. The user's own flags come back if it fails, and before one that is no part of a recipe. */
  during<T>(command: () => T, isPartOfRecipe: boolean): T {
    if (!isPartOfRecipe) this.#stop();
    const before = this.#run;
    let succeeded = false;
    return withCleanup(
      // The failed command's rollback may have brought back the recipe's flags.
      () => succeeded || this.#stop(before),
      () => {
        const value = command();
        succeeded = true;
        return value;
      },
    );
  }

  get #running(): Run {
    if (this.#run) return this.#run;
    throw new UserError("No recipe is running.", "Run the whole script, from recipe_begin on.");
  }

  #savedRules(file: string): string[] {
    const flagFile = new FlagFile(file, new UnsavedFlags(), { warn: () => undefined, progress: () => undefined });
    flagFile.refresh();
    return flagFile.rules.map(({ text }) => text);
  }

  #stop(run = this.#run): void {
    this.#run = undefined;
    if (!run) return;
    this.#workspace.input.unsavedFlags.state = run.unsavedFlags;
    this.#workspace.output.state = run.output;
  }
}
