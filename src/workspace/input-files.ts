import fs from "node:fs";
import path from "node:path";
import { totalmem } from "node:os";
import { ContinuumRecords } from "../sdfits/read/continuum-records";
import { parseCriterion } from "../sdfits/select/criteria";
import { isFolder } from "../sdfits/file-names";
import { checkedFlagChoice } from "../sdfits/flags/rule";
import { UnsavedFlags } from "../sdfits/flags/unsaved-flags";
import { INDEX_COLUMNS, LINE_COLUMNS } from "../sdfits/read/index-columns";
import { findColumn } from "../sdfits/listings/listing";
import { AttachedRecords, type Attachment } from "../sdfits/read/open-records";
import { liveData, projectData, type Backend } from "../sdfits/read/projects";
import type { FlagChoice, IndexColumn, RecordIndex, RecordSource } from "../sdfits/record-source";
import { recordsAhead } from "../sdfits/records-ahead";
import type { Spectrum } from "../spectrum/spectrum";
import { asList, asToggle, asWord, checkedOptions } from "../support/arguments";
import { filesMatching } from "../support/disk/file-patterns";
import { expandHome } from "../support/paths";
import { UserError } from "../support/user-error";
import type { WorkspaceConsole } from "./console";
import type { WorkspacePart } from "./part";

/** About what a container's header takes. */
const HEADER_BYTES = 2000;

const asBackends = asList(asWord<Backend>(["vegas", "acs", "sp", "dcr"]));

/** The record that was last read from a data set. */
export interface FetchedRecord {
  /** Its record number, from 0. */
  readonly record: number;
  /** Its scan number. */
  readonly scan: number;
}

/** What is attached as input. A name or path is empty if nothing is attached. */
export interface InputFilesState {
  /** The input of line mode, as it was typed. */
  readonly lineName: string;
  /** The absolute path of the input of line mode. */
  readonly linePath: string;
  /** The input of continuum mode, as it was typed. */
  readonly continuumName: string;
  /** The absolute path of the input of continuum mode. */
  readonly continuumPath: string;
  /** Whether the line input is still being written. */
  readonly online: boolean;
  /** The record that was last read from each data set, by the data set's path. */
  readonly lastFetched: Readonly<Record<string, FetchedRecord | undefined>>;
}

/** The data that `filein` attached, in line mode and in continuum mode. They are opened from `state` when needed. */
export class InputFiles implements WorkspacePart {
  /** The names and paths of what is attached. */
  state: InputFilesState = {
    lineName: "",
    linePath: "",
    continuumName: "",
    continuumPath: "",
    online: false,
    lastFetched: {},
  };
  private attached: { line?: AttachedRecords; continuum?: AttachedRecords } = {};
  private continuum?: ContinuumRecords;
  /** Those among this and its siblings that have a file open. */
  #readers = new Set<InputFiles>();

  /** @internal */
  constructor(
    private readonly console: WorkspaceConsole,
    private readonly g: { readonly line: number },
    /** @internal */
    readonly unsavedFlags = new UnsavedFlags(),
  ) {}

  /** Makes a file or directory the input of the present mode. With `online`, commands see what is added to it. */
  attach(name: string, options: { online?: boolean } = {}): void {
    const { online = false } = checkedOptions("attach", options, { online: asToggle });
    this.attachAs(this.g.line ? "line" : "continuum", name, online);
  }

  /** @internal */
  attachAs(mode: "line" | "continuum", name: string, online = false): void {
    if (name === "") throw new UserError("No file was named.", "Name an SDFITS file or directory.");
    const absolute = path.resolve(expandHome(name));
    const continuum = mode === "continuum";
    this.open({ path: absolute, continuum, growing: online });
    this.state = {
      ...this.state,
      ...(continuum
        ? { continuumName: name, continuumPath: absolute }
        : { lineName: name, linePath: absolute, online }),
      lastFetched: { ...this.state.lastFetched, [absolute]: undefined },
    };
  }

  /** @internal Changes only the name by which the input is shown. */
  rename(mode: "line" | "continuum", name: string): void {
    this.state = { ...this.state, [`${mode}Name`]: name };
  }

  /** @internal Another set of inputs, with nothing attached. It sees the same flags, saved or not. */
  sibling(): InputFiles {
    const sibling = new InputFiles(this.console, this.g, this.unsavedFlags);
    sibling.#readers = this.#readers;
    return sibling;
  }

  /** @internal The FITS files that must not be written to: the input's, and those that its siblings have open. */
  get protectedFiles(): readonly string[] {
    const siblings = [...this.#readers].filter((reader) => reader !== this);
    return [
      ...this.files,
      ...siblings.flatMap(({ attached }) => Object.values(attached).flatMap(({ records }) => records.files)),
    ];
  }

  /** @internal Gives up the open files. Reading again reopens them. */
  close(): void {
    for (const attached of Object.values(this.attached)) attached.records.close();
    this.attached = {};
    this.#readers.delete(this);
  }

  /** Attaches a project in the data area, $SDFITS_DATA, and returns its path. */
  attachProject(project: string, backends: readonly Backend[]): string {
    const data = projectData(project, this.g.line ? asBackends("backends", backends) : ["dcr"]);
    this.attach(data);
    return data;
  }

  /** Attaches the data that were written last, as `online` does, and returns their path. */
  follow(name: string | undefined, backends: readonly Backend[]): string {
    const data = liveData(name, asBackends("backends", backends));
    this.attach(data, { online: true });
    return data;
  }

  /** The paths of what is in a folder, or fits a pattern with * and ?. */
  namesMatching(pattern: string): string[] {
    return filesMatching(fs.existsSync(pattern) && isFolder(pattern) ? path.join(pattern, "*") : pattern);
  }

  /** The attached spectra, as they are on disk now. It is refused in continuum mode. */
  get source(): RecordSource {
    if (this.g.line) return this.lineRecords;
    throw new UserError("This works on spectra only, and the mode is continuum.", "Type line to go back to spectra.");
  }

  /** The attached records of the present mode. */
  get records(): RecordIndex {
    return this.g.line ? this.lineRecords : this.continuumRecords;
  }

  /** The index columns of the present mode. */
  get columns(): readonly IndexColumn[] {
    return this.g.line ? LINE_COLUMNS : INDEX_COLUMNS;
  }

  /** The column that a name or prefix stands for. A criterion that could not select by it is refused. */
  columnNamed(typed: string, criterion?: string): IndexColumn {
    const column = findColumn(this.columns, typed);
    if (criterion !== undefined) parseCriterion(column, criterion);
    return column;
  }

  /** @internal */
  get lineRecords(): RecordSource {
    const { linePath, online } = this.state;
    if (linePath === "") throw new UserError("No input data are open.", "Open a file or directory with filein.");
    const source = this.current({ path: linePath, continuum: false, growing: online });
    source.flags.refresh();
    return source;
  }

  /** @internal */
  get continuumRecords(): RecordIndex {
    const { continuumPath } = this.state;
    if (continuumPath === "") throw new UserError("No continuum data are open.", "Use filein in continuum mode.");
    const samples = this.current({ path: continuumPath, continuum: true, growing: false });
    if (this.continuum?.samples !== samples) this.continuum = new ContinuumRecords(samples);
    return this.continuum;
  }

  /** The FITS files of the line input; none if there is no input. */
  get files(): readonly string[] {
    return this.state.linePath !== "" && fs.existsSync(this.state.linePath) ? this.lineRecords.files : [];
  }

  /** Reads the first of some records, saying so if there are more, and remembers it for `lastrec`. */
  fetch(source: RecordIndex, records: ArrayLike<number>, flags?: FlagChoice): Spectrum {
    const spectrum = source.readSpectrum(records[0], flags);
    if (records.length > 1) {
      const timestamps = source.column("timestamp");
      const isOneScan = Array.from(records).every((record) => timestamps[record] === spectrum.timestamp);
      const scan = isOneScan ? "" : ` (scan ${spectrum.scan_number} of ${spectrum.timestamp})`;
      this.console.note(`${records.length} records match; the first, ${records[0]}${scan}, is taken.`);
    }
    this.remember(source, records[0]);
    return spectrum;
  }

  /** Reads all of some records into memory. */
  fetchAll(source: RecordIndex, records: Int32Array, flags?: FlagChoice): Spectrum[] {
    const lengths = source.column(source.columns.includes("numrows") ? "numrows" : "numchn");
    const bytes = records.reduce((sum, record) => sum + HEADER_BYTES + 4 * Number(lengths[record]), 0);
    if (bytes > totalmem() / 2) {
      throw new UserError(
        `The ${records.length} matching records take ${(bytes / 1e9).toFixed(1)} GB, over half of this machine's memory.`,
        "Select fewer at a time.",
      );
    }
    const choice = checkedFlagChoice(flags);
    const spectra = recordsAhead(source, records).during(() =>
      Array.from(records, (record, done) => {
        this.console.progress("Reading", done + 1, records.length);
        return source.readSpectrum(record, choice);
      }),
    );
    if (records.length > 0) this.remember(source, records[records.length - 1]);
    return spectra;
  }

  /** Notes a record as the last one fetched from its data set. */
  remember(source: RecordIndex, record: number): void {
    const fetched = { record, scan: Number(source.column("scan")[record]) };
    this.state = { ...this.state, lastFetched: { ...this.state.lastFetched, [source.path]: fetched } };
  }

  private open(attachment: Attachment): AttachedRecords {
    const opened = new AttachedRecords(attachment, { reporter: this.console, unsavedFlags: this.unsavedFlags });
    const mode = attachment.continuum ? "continuum" : "line";
    this.attached[mode]?.records.close();
    this.#readers.add(this);
    return (this.attached[mode] = opened);
  }

  private current(attachment: Attachment): RecordSource {
    const opened = this.attached[attachment.continuum ? "continuum" : "line"];
    if (opened?.attachment.path !== attachment.path || opened.attachment.growing !== attachment.growing) {
      return this.open(attachment).records;
    }
    if (opened.refresh())
      this.console.warn(`${attachment.path} has changed on disk, and was opened again. To follow it, use online.`);
    return opened.records;
  }
}
