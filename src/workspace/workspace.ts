import { Dealer } from "../hardware/dibas/dealer";
import { Container } from "../spectrum/container";
import type { Spectrum } from "../spectrum/spectrum";
import { asToggle, checkedOptions, requireInteger } from "../support/arguments";
import { withCleanup } from "../support/cleanup";
import { UserError } from "../support/user-error";
import { RpnCalculator } from "./calculator";
import { Checkpoint } from "./checkpoint";
import type { WorkspaceConsole } from "./console";
import type { GuideState } from "./guide-fields";
import { BUFFER_COUNT, createGuideState } from "./guide-state";
import { InputFiles } from "./input-files";
import { OutputFile } from "./output-file";
import type { WorkspacePart } from "./part";
import { Plotter } from "./plotter/plotter";
import { markUnrecorded } from "./recipes/products";
import { Recorder } from "./recipes/recorder";
import { RecipeReplay } from "./recipes/replay";
import { NamedResults } from "./results";
import { SavedStates } from "./saved/saved-states";
import { UndoHistory } from "./undo-history";
import { WorkingSets } from "./working-sets";
import { RecordStack } from "./stack";

interface RunningCommand {
  /** The command as it would be typed. */
  readonly describe: () => string;
  readonly before: Checkpoint;
  /** The buffers and cells of samples that it, or a command inside it, may change in place. */
  readonly inPlace: Set<object>;
}

/** Everything that commands read and change. */
export class Workspace {
  /** GBTIDL's `!g`: the buffers, the fits and the settings. */
  readonly g: GuideState = createGuideState(this);
  /** The stack of record or scan numbers that `select` and `addstack` fill. */
  readonly stack = new RecordStack(this.g);
  /** The data that `filein` attached. */
  readonly input: InputFiles;
  /** The file that `keep` appends to. */
  readonly output: OutputFile;
  /** The plot, its x axis and its cursor. */
  readonly plotter: Plotter;
  /** The named results, each of which is also a variable at the prompt. */
  readonly results = new NamedResults();
  /** Commands the spectrometer banks. Hardware is no part of the state, so it is neither undone nor saved. */
  readonly dealer: Dealer;
  /** Makes working sets, and finds them by name. */
  readonly sets: WorkingSets = new WorkingSets(this);
  /** The reverse Polish calculator of `rpn`. */
  readonly calculator: RpnCalculator = new RpnCalculator(this);
  /** Saves this workspace to a file, and restores it. */
  readonly saved: SavedStates = new SavedStates(this, () => new Workspace(this.console));
  /** @internal */
  readonly undoHistory = new UndoHistory();
  /** Outermost first. */
  private readonly running: RunningCommand[] = [];
  /** These two are made on first use, so that a start does not load them. */
  private readonly recipeParts: { recorder?: Recorder; replay?: RecipeReplay } = {};

  constructor(
    /** The user's screen and keyboard. It also serves as the `reporter` of a library call. */
    readonly console: WorkspaceConsole,
  ) {
    this.input = new InputFiles(console, this.g);
    this.output = new OutputFile(console, this.input);
    this.plotter = new Plotter(this);
    this.dealer = new Dealer(undefined, { reporter: console });
  }

  /** What the `recipe_` commands of a recipe's script work on. */
  get replay(): RecipeReplay {
    return (this.recipeParts.replay ??= new RecipeReplay(this));
  }

  /** @internal The replay, if one has begun and not ended. */
  get runningReplay(): RecipeReplay | undefined {
    return this.recipeParts.replay?.isRunning ? this.recipeParts.replay : undefined;
  }

  /** @internal */
  get recorder(): Recorder {
    return (this.recipeParts.recorder ??= new Recorder(this));
  }

  /** The 16 containers of the present mode, line or continuum. */
  get buffers(): readonly Spectrum[] {
    return this.g.line ? this.g.s : this.g.c;
  }

  /** The spectrum in buffer 0. Reading it is refused if the buffer is empty. */
  get current(): Spectrum {
    return this.buffer(0);
  }

  /** Returns the spectrum in a buffer, or the container itself if one is given. An empty one is refused. */
  buffer(which: number | Spectrum): Spectrum {
    const spectrum = typeof which === "number" ? this.buffers[which] : which;
    if (spectrum?.nchan > 0) return spectrum;
    const name = typeof which === "number" ? `Buffer ${which}` : "The container";
    throw new UserError(`${name} is empty.`, "Fill it first, for example with getps, getrec or copy.");
  }

  /** Refuses to go on in continuum mode, with a message that names `command`. */
  requireLineMode(command: string): void {
    if (!this.g.line) throw new UserError(`${command} works on spectra, not on continuum data.`, "Type line first.");
  }

  /** Stores a spectrum that nothing else holds, notes the running command in its history, and lets the plot follow. */
  setBuffer(index: number, spectrum: Spectrum, options: { show?: boolean } = {}): void {
    const { show = true } = checkedOptions("setBuffer", options, { show: asToggle });
    requireInteger("The buffer", index, 0, BUFFER_COUNT - 1);
    const command = this.running.at(-1);
    if (command && spectrum.nchan > 0) spectrum.addToHistory(command.describe());
    (this.g.line ? this.g.s : this.g.c)[index] = spectrum;
    if (index === 0 && show && !this.g.frozen) this.plotter.follow(spectrum);
  }

  /** Puts a spectrum that nothing else holds into buffer 0, as `setBuffer(0, spectrum)` does. */
  replaceCurrent(spectrum: Spectrum): void {
    this.setBuffer(0, spectrum);
  }

  /** @internal */
  get parts(): Record<string, WorkspacePart> {
    return {
      input: this.input,
      unsavedFlags: this.input.unsavedFlags,
      output: this.output,
      plotter: this.plotter,
      results: this.results,
      calculator: this.calculator,
    };
  }

  /** Takes back what the latest commands did to the buffers, and returns those commands. */
  undo(count = 1): string[] {
    const before = new Checkpoint([this.buffers[0].data_ptr, this.buffers]);
    const commands = this.undoHistory.undo(count);
    const affectsCurrent = before.changes().some(([, key]) => key === "0" || key === "value");
    if (!affectsCurrent || this.g.frozen) return commands;
    if (this.buffers[0].nchan > 0) this.plotter.follow(this.buffers[0]);
    else this.plotter.clear();
    return commands;
  }

  /** @internal */
  checkpoint(): Checkpoint {
    const { g } = this;
    return new Checkpoint([g, g.s, g.c, g.accumbuf, g.gauss, g.find], [...Object.values(this.parts), this.undoHistory]);
  }

  /**
   * @internal Runs one command. If it fails or is interrupted, the workspace is as it was before.
   * `given` are its arguments, among which may be buffers that it changes in place.
   * Unless `work` goes through the recorder, what it puts in the buffers is marked as having no recipe.
   */
  transaction<T>(describe: () => string, work: () => T, given: readonly unknown[] = [], isRecorded = false): T {
    const { g, undoHistory } = this;
    const before = this.checkpoint();
    const inPlace = new Set<object>();
    const steps = undoHistory.state;
    let succeeded = false;
    const finish = () => {
      this.running.pop();
      if (!succeeded) return before.restore();
      if (undoHistory.state !== steps) return;
      const changes = before.changes([g.s, g.c, g.accumbuf, ...inPlace]);
      if (changes.length === 0) return;
      if (!isRecorded)
        markUnrecorded(
          changes.map(([holder, key]) => Reflect.get(holder, key)),
          describe,
        );
      if (this.running.length === 0) undoHistory.record(describe(), changes);
    };
    this.running.push({ describe, before, inPlace });
    return withCleanup(finish, () => {
      if (given.some((value) => value instanceof Container)) this.expectChangesInPlace(given);
      const result = work();
      succeeded = true;
      return result;
    });
  }

  /**
   * Every running command notes how its buffers stand, since each may yet fail. A copy of a buffer made in GUIDE
   * shares its samples, so any container may lead to those of any buffer.
   */
  private expectChangesInPlace(given: readonly unknown[]): void {
    for (const { before, inPlace } of this.running) {
      const holders = before
        .elementsOf(this.buffers)
        .flatMap((buffer) => (given.includes(buffer) ? [buffer, buffer.data_ptr] : [buffer.data_ptr]));
      before.include(holders);
      for (const holder of holders) inPlace.add(holder);
    }
  }
}
