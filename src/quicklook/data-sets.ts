// Which files and folders make up a project.
import fs from "node:fs";
import path from "node:path";
import { fitsFilesIn, isFolder, namesIn } from "../sdfits/file-names";
import { openRecords } from "../sdfits/read/open-records";
import { projectData } from "../sdfits/read/projects";
import type { RecordSource } from "../sdfits/record-source";
import { expandHome } from "../support/paths";

/** Sessions lie in the project's folder, and a session's banks in a folder of their own. */
const MAX_DEPTH = 2;
const SPECTRAL_BANKS = /\.raw\.(acs|vegas|sp)$/;
const CONTINUUM_FILE = /\.raw\.dcr\.fits/;
const SILENT = { warn: () => undefined, progress: () => undefined };

/** The absolute paths to open in turn, for a file, a folder, or a project in the data area. */
export function dataSetsOf(name: string): string[] {
  const isProjectName = !fs.existsSync(expandHome(name)) && /^[\w-]+$/.test(name) && process.env.SDFITS_DATA;
  const location = isProjectName ? projectData(name, ["vegas", "acs", "sp"]) : path.resolve(expandHome(name));
  const found = isFolder(location) ? dataSetsIn(location, MAX_DEPTH) : [];
  // If nothing was found, opening the location says why.
  return found.length > 0 ? found : [location];
}

function dataSetsIn(folder: string, depth: number): string[] {
  const all = fitsFilesIn(folder);
  const files = all.filter((file) => !CONTINUUM_FILE.test(file));
  const own = files.length > 1 && files.length === all.length && holdsEachRowOnce(folder) ? [folder] : files;
  const below = depth > 0 ? namesIn(folder).map((name) => path.join(folder, name)) : [];
  const searched = below.filter((each) => isFolder(each) && (own.length === 0 || SPECTRAL_BANKS.test(each)));
  return [...own, ...searched.flatMap((each) => dataSetsIn(each, depth - 1))];
}

/** Banks share scans but not IFs or feeds. Files that share both are copies or reductions of one another. */
function holdsEachRowOnce(folder: string): boolean {
  const source = openRecords(folder, { reporter: SILENT });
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
