import path from "node:path";
import { INDEX_COLUMNS } from "../sdfits/read/index-columns";
import { AttachedRecords } from "../sdfits/read/open-records";
import type { RecordSource } from "../sdfits/record-source";
import { selectForSet, type SetSelection } from "../sdfits/select/set-selection";
import { WorkingSet, fingerprintOf, type SetReference } from "../sdfits/select/working-set";
import { asGiven, asText, asToggle, checkedOptions, type Checks } from "../support/arguments";
import { UserError } from "../support/user-error";
import type { WorkspaceConsole } from "./console";
import type { InputFiles } from "./input-files";
import type { NamedResults } from "./results";

/** What working sets need of the workspace. */
interface SetHost {
  readonly g: { readonly line: number };
  readonly input: InputFiles;
  readonly results: NamedResults;
  readonly console: WorkspaceConsole;
  requireLineMode(command: string): void;
}

/** The selection itself checks each criterion against its column. */
const SELECTION_CHECKS = {
  ...Object.fromEntries(INDEX_COLUMNS.map((column) => [column, asGiven])),
  object: asGiven,
  record: asGiven,
  date: asText,
} as Checks<SetSelection>;

/** Makes working sets, and keeps their data open whatever `filein` attaches later. */
export class WorkingSets {
  private readonly opened = new Map<string, AttachedRecords>();

  /** @internal */
  constructor(private readonly workspace: SetHost) {}

  /**
   * Returns the set itself, or the result of that name. With `intoBuffer` it refuses continuum mode, whose buffers
   * cannot hold spectra.
   */
  named(set: WorkingSet | string, options: { intoBuffer?: boolean } = {}): WorkingSet {
    const { intoBuffer = false } = checkedOptions("named", options, { intoBuffer: asToggle });
    if (intoBuffer) this.workspace.requireLineMode("A working set");
    const value = typeof set === "string" ? this.workspace.results.get(set).value : set;
    if (value instanceof WorkingSet) return value;
    throw new UserError(`The result ${set} is not a working set.`, "Make one with workset.");
  }

  /** Makes a working set of the matching records of another set, of a file or directory, or by default of the input. */
  select(given: SetSelection = {}, from?: WorkingSet | string): WorkingSet {
    const selection = checkedOptions("select", given, SELECTION_CHECKS);
    const source =
      from instanceof WorkingSet
        ? from.source
        : from === undefined
          ? this.workspace.input.source
          : this.open(path.resolve(from));
    const records = selectForSet(
      source,
      selection,
      this.workspace.console,
      from instanceof WorkingSet ? from.records : undefined,
    );
    return this.revive({ path: source.path, records, fingerprint: fingerprintOf(source, records) });
  }

  /** @internal Opens nothing until the set is used. */
  revive(reference: SetReference): WorkingSet {
    return new WorkingSet(reference, () => this.open(reference.path));
  }

  private open(dataPath: string): RecordSource {
    const { input, console } = this.workspace;
    if (this.workspace.g.line && dataPath === input.state.linePath) return input.source;
    const attached =
      this.opened.get(dataPath) ??
      new AttachedRecords({ path: dataPath }, { reporter: console, unsavedFlags: input.unsavedFlags });
    this.opened.set(dataPath, attached);
    attached.refresh();
    attached.records.flags.refresh();
    return attached.records;
  }
}
