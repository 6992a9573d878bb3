// The workspace as a recorded command sees it: the same, except that what the command reads and writes is noted.
import type { RecordIndex } from "../../sdfits/record-source";
import type { WorkingSet } from "../../sdfits/select/working-set";
import type { Container } from "../../spectrum/container";
import type { GuideState } from "../guide-fields";
import type { InputFiles } from "../input-files";
import type { OutputFile } from "../output-file";
import type { Plotter } from "../plotter/plotter";
import type { RecordStack } from "../stack";
import type { WorkingSets } from "../working-sets";

/** The parts of the workspace on which a result can depend. */
export interface WatchedParts {
  readonly g: GuideState;
  readonly stack: RecordStack;
  readonly input: InputFiles;
  readonly output: OutputFile;
  readonly plotter: Plotter;
  readonly sets: WorkingSets;
}

/** Is told what a command does. */
export interface Watcher {
  readBuffer(slot: string, contents: unknown): void;
  readField(name: string, value: unknown): void;
  wrote(slotOrField: string): void;
  readStack(): void;
  readRecords(records: RecordIndex, role: "input" | "output"): void;
  readSet(given: unknown, set: WorkingSet): void;
  readPlot(): void;
  usedCursor(): void;
  /** Returns what is really to be appended to the output file, if anything is. */
  keeping(spectra: Iterable<Container>): Iterable<Container> | undefined;
}

/** The plotter's members from which x values come. */
const PLOT_READERS = new Set(["state", "shown", "requireShown", "axis", "rangeAxis", "choices", "unit", "kind"]);

/** `read` is given each member that is read, and may return another in its place. */
function watched<T extends object>(
  target: T,
  read: (key: string, value: unknown) => unknown,
  wrote?: (key: string) => void,
): T {
  return new Proxy(target, {
    get(_, key) {
      const value: unknown = Reflect.get(target, key);
      if (typeof key !== "string") return value;
      // What a part does with its own members is its own affair, but a list's methods read its elements.
      return read(key, value) ?? (typeof value === "function" && !Array.isArray(target) ? value.bind(target) : value);
    },
    set(_, key, value) {
      wrote?.(String(key));
      return Reflect.set(target, key, value);
    },
  });
}

/** `watcher` gives that of the command which is running, if one is. */
export function watchedWorkspace<Host extends WatchedParts>(workspace: Host, watcher: () => Watcher | undefined): Host {
  const { g, stack, input, output, plotter, sets } = workspace;
  const buffers = (list: unknown[], letter: string) =>
    watched(
      list,
      (key, value) => void (typeof value === "object" && watcher()?.readBuffer(letter + key, value)),
      (key) => watcher()?.wrote(letter + key),
    );
  const fields = <T extends object>(holder: T, prefix: string, inner: (key: string) => unknown = () => undefined) =>
    watched(
      holder,
      (key, value) => inner(key) ?? watcher()?.readField(prefix + key, value),
      (key) => watcher()?.wrote(prefix + key),
    );
  const lists = new Map([
    ["s", buffers(g.s, "s")],
    ["c", buffers(g.c, "c")],
    ["accumbuf", buffers(g.accumbuf, "a")],
  ]);
  const append: OutputFile["append"] = (given) => {
    const spectra = "nchan" in given ? [given] : given;
    const running = watcher();
    const kept = running ? running.keeping(spectra) : spectra;
    if (kept) output.append(kept);
  };
  const named: WorkingSets["named"] = (given, options) => {
    const set = sets.named(given, options);
    watcher()?.readSet(given, set);
    return set;
  };
  const parts: WatchedParts = {
    g: fields(g, "", (key) => (key === "gauss" ? fields(g.gauss, "gauss.") : lists.get(key))),
    stack: watched(stack, () => watcher()?.readStack()),
    input: watched(input, (key, value) => {
      if (key === "source" || key === "records") watcher()?.readRecords(value as RecordIndex, "input");
    }),
    output: watched(output, (key, value) => {
      if (key === "source") watcher()?.readRecords(value as RecordIndex, "output");
      return key === "append" ? append : undefined;
    }),
    plotter: watched(plotter, (key) => {
      if (key === "cursor") watcher()?.usedCursor();
      else if (PLOT_READERS.has(key)) watcher()?.readPlot();
    }),
    sets: watched(sets, (key) => (key === "named" ? named : undefined)),
  };
  return Object.create(workspace, Object.getOwnPropertyDescriptors(parts)) as Host;
}
