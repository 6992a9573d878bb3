// An observatory's data area: PROJECT/PROJECT.raw.BACKEND.fits, or a directory PROJECT/PROJECT.raw.vegas of banks.
import fs from "node:fs";
import path from "node:path";
import { didYouMean } from "../../support/names";
import { expandHome } from "../../support/paths";
import { UserError } from "../../support/user-error";
import { describeNames, fitsFilesIn, isFolder, namesIn } from "../file-names";

const GREEN_BANK_AREA = "/home/sdfits";
const RAW_NAME = /^(.+)\.raw\.(acs|vegas|sp|dcr)(\.fits(\.gz)?)?$/;

/** One of the GBT's backends, as the names of its raw files spell it. */
export type Backend = "acs" | "vegas" | "sp" | "dcr";

interface RawData {
  readonly project: string;
  readonly backend: string;
  readonly path: string;
}

function dataArea(): string {
  const named = process.env.SDFITS_DATA;
  const area = path.resolve(expandHome(named || GREEN_BANK_AREA));
  if (isFolder(area)) return area;
  throw new UserError(
    named ? `SDFITS_DATA is ${area}, which is not a folder.` : "SDFITS_DATA is not set.",
    "Set it to the folder that holds the projects, or name the data with filein.",
  );
}

/** A data area holds other people's projects, which may be closed to us. */
function readableNames(folder: string): string[] {
  try {
    return namesIn(folder);
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}

function rawDataIn(folder: string): RawData[] {
  return readableNames(folder).flatMap((name) => {
    const parts = RAW_NAME.exec(name);
    return parts ? [{ project: parts[1], backend: parts[2], path: path.join(folder, name) }] : [];
  });
}

/** The project's data from the first of the backends that has some. */
export function projectData(project: string, backends: readonly Backend[]): string {
  const area = dataArea();
  const found = [...rawDataIn(path.join(area, project)), ...rawDataIn(area).filter((raw) => raw.project === project)];
  const [chosen] = backends.flatMap((backend) => found.filter((raw) => raw.backend === backend));
  if (chosen) return chosen.path;
  if (found.length > 0) {
    const present = describeNames(found.map((raw) => path.basename(raw.path)));
    throw new UserError(`Project ${project} has no ${backends.join(" or ")} data.`, `It has ${present}.`);
  }
  const projects = namesIn(area);
  const remedy = projects.length > 0 ? `It holds ${describeNames(projects)}.` : "It is empty.";
  const hint = projects.includes(project) ? "" : didYouMean(project, projects);
  throw new UserError(`${area} has no raw data of a project ${project}.`, hint + remedy);
}

function lastWrittenMs(file: string): number {
  const files = isFolder(file) && readableNames(file).length > 0 ? fitsFilesIn(file) : [];
  // A folder's own time also moves when a flag file is written, so it counts only while there are no data.
  const times = (files.length > 0 ? files : [file]).map(
    (name) => fs.statSync(name, { throwIfNoEntry: false })?.mtimeMs ?? 0,
  );
  return Math.max(...times);
}

function newest(candidates: readonly RawData[], backends: readonly string[]): string | undefined {
  return candidates
    .filter((raw) => backends.includes(raw.backend))
    .map((raw) => ({ ...raw, timeMs: lastWrittenMs(raw.path) }))
    .sort((a, b) => b.timeMs - a.timeMs)[0]?.path;
}

const rawDataBelow = (area: string) => ["", ...namesIn(area)].flatMap((name) => rawDataIn(path.join(area, name)));

/** The data written last: in the whole data area, or of a project, or at or below a path. */
export function liveData(name: string | undefined, backends: readonly Backend[]): string {
  if (name !== undefined && !fs.existsSync(name)) return name.includes("/") ? name : projectData(name, backends);
  if (name !== undefined) {
    const isDataSet = !isFolder(name) || RAW_NAME.test(path.basename(name));
    return (isDataSet ? undefined : newest(rawDataBelow(name), backends)) ?? name;
  }
  const area = dataArea();
  const found = newest(rawDataBelow(area), backends);
  if (found) return found;
  throw new UserError(`No project in ${area} has ${backends.join(" or ")} data yet.`, "Start a scan, or name a path.");
}
