// Which files and folders make up a project.
import fs from "node:fs";
import path from "node:path";
import { describeNames, fitsFilesIn, isFitsName, isFolder, namesIn } from "../sdfits/file-names";
import { openRecords } from "../sdfits/read/open-records";
import { projectData } from "../sdfits/read/projects";
import type { RecordSource } from "../sdfits/record-source";
import { withCleanup } from "../support/cleanup";
import { expandHome } from "../support/paths";
import type { Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";

/** A project holds sessions, a session may hold its raw data in a folder, and banks have a folder of their own. */
const MAX_DEPTH = 3;
const SPECTRAL_BACKENDS = ["vegas", "acs", "sp"] as const;
const CONTINUUM_FILE = /\.raw\.dcr\.fits/;
const OTHER_FITS_NAME = /\.(fit|fts|fz|fits\.(bz2|xz|z|zip))$/i;
export const SILENT: Reporter = { warn: () => undefined, progress: () => undefined };

export interface Project {
  /** The absolute paths to open in turn. */
  readonly dataSets: readonly string[];
  /** A sentence for each kind of thing that was passed over. */
  readonly omissions: readonly string[];
}

/** Searches files, folders, and projects in the data area. `outputFolder` holds our own results, and is passed over. */
export function findDataSets(names: readonly string[], outputFolder: string): Project {
  const search = new Search(realPathOf(path.resolve(outputFolder)));
  for (const location of names.flatMap(locationsOf)) search.add(location);
  const omissions = [...search.skipped].map(([reason, paths]) => `Left out, ${reason}: ${describeNames(paths)}.`);
  return { dataSets: [...search.dataSets.values()], omissions };
}

/** Opens the data sets for as long as `use` runs. One that cannot be read among several is left out, with a warning. */
export function withOpenDataSets<T>(
  dataSets: readonly string[],
  reporter: Reporter,
  use: (sources: RecordSource[]) => T,
): T {
  const errors = new Map<string, UserError>();
  const sources = dataSets.flatMap((dataSet) => {
    try {
      return openRecords(dataSet, { reporter: SILENT });
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      errors.set(dataSet, error);
      return [];
    }
  });
  if (sources.length === 0) throw [...errors.values()][0];
  for (const [dataSet, error] of errors) reporter.warn(omissionOf(dataSet, error));
  return withCleanup(
    () => sources.forEach((source) => source.close()),
    () => use(sources),
  );
}

export function omissionOf(dataSet: string, { message }: UserError): string {
  return `Left out${message.includes(dataSet) ? "" : ` ${dataSet}`}: ${message}`;
}

function locationsOf(name: string): string[] {
  const isProjectName = !fs.existsSync(expandHome(name)) && /^[\w-]+$/.test(name) && process.env.SDFITS_DATA;
  if (!isProjectName) return [path.resolve(expandHome(name))];
  const ofEachBackend = SPECTRAL_BACKENDS.flatMap((backend) => unlessRefused(() => projectData(name, [backend])) ?? []);
  // If no backend has data, asking for them all says why.
  return ofEachBackend.length > 0 ? ofEachBackend : [projectData(name, SPECTRAL_BACKENDS)];
}

function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

const isMeasurementSet = (location: string) => fs.existsSync(path.join(location, "table.dat"));
const realPathOf = (file: string) => (fs.existsSync(file) ? fs.realpathSync(file) : file);

class Search {
  /** By real path, so that data reached through a link count once. */
  readonly dataSets = new Map<string, string>();
  /** By reason. */
  readonly skipped = new Map<string, string[]>();
  private readonly visited = new Set<string>();
  private foundCount = 0;

  constructor(private readonly outputFolder: string) {}

  add(location: string): void {
    if (this.visited.has(realPathOf(location))) return;
    if (isMeasurementSet(location))
      throw new UserError(
        `${location} is a MeasurementSet, not raw SDFITS data.`,
        "Grid it with sdimaging, or open it with filein.",
      );
    const countBefore = this.foundCount;
    if (isFolder(location)) this.searchFolder(location, MAX_DEPTH);
    // If nothing was found in a folder, opening it says why.
    if (this.foundCount === countBefore) this.take(location);
  }

  private take(dataSet: string): void {
    this.foundCount++;
    if (!this.dataSets.has(realPathOf(dataSet))) this.dataSets.set(realPathOf(dataSet), dataSet);
  }

  private skip(reason: string, file: string): void {
    this.skipped.set(reason, [...(this.skipped.get(reason) ?? []), file]);
  }

  private searchFolder(folder: string, depthLeft: number): void {
    if (this.visited.has(realPathOf(folder))) return;
    this.visited.add(realPathOf(folder));
    const entries = unlessRefused(() => namesIn(folder))?.map((name) => path.join(folder, name));
    if (!entries) return this.skip("because it cannot be read", folder);
    if (isMeasurementSet(folder)) return this.skip("as a MeasurementSet, which is for sdimaging or filein", folder);
    const folders = entries.filter((entry) => unlessRefused(() => isFolder(entry)));
    if (depthLeft < 0) {
      const mayHoldData = folders.length > 0 || entries.some(isFitsName);
      if (mayHoldData) this.skip(`as more than ${MAX_DEPTH} folders down`, folder);
      return;
    }
    const all = fitsFilesIn(folder);
    const spectral = all.filter((file) => !CONTINUUM_FILE.test(file) && !folders.includes(file));
    const isOneDataSet = spectral.length > 1 && spectral.length === all.length && holdsEachRowOnce(folder);
    for (const dataSet of isOneDataSet ? [folder] : spectral) this.take(dataSet);
    for (const file of entries.filter((entry) => !folders.includes(entry))) {
      if (all.includes(file) && CONTINUUM_FILE.test(file)) this.skip("as continuum data", file);
      if (OTHER_FITS_NAME.test(file) && !isFitsName(file))
        this.skip("because the name does not end in .fits or .sdfits", file);
    }
    for (const below of folders.filter((each) => realPathOf(each) !== this.outputFolder))
      this.searchFolder(below, depthLeft - 1);
  }
}

/** Banks share scans but not IFs or feeds. Files that share both are copies or reductions of one another. */
function holdsEachRowOnce(folder: string): boolean {
  const source = unlessRefused(() => openRecords(folder, { reporter: SILENT }));
  if (!source) return false;
  try {
    return source.scans.every(({ records }) => areFromSeparateStreams(source, records));
  } finally {
    source.close();
  }
}

function areFromSeparateStreams(source: RecordSource, records: Int32Array): boolean {
  const columns = (["ifnum", "fdnum", "plnum"] as const).map((name) => source.numbers(name));
  const files = source.texts("file");
  const fileOfStream = new Map<string, string>();
  return records.every((record) => {
    const stream = columns.map((column) => column[record]).join();
    if (!fileOfStream.has(stream)) fileOfStream.set(stream, files[record]);
    return fileOfStream.get(stream) === files[record];
  });
}
