// The maps of a quick look: each is made into a cube, and shown as its brightest value at each position.
import { momentMap } from "../imaging/cube/cube-maps";
import { renderSvg } from "../plot/export/svg";
import { mapFigure } from "../plot/maps/map-figure";
import type { Reporter } from "../support/reporter";
import { UserError } from "../support/user-error";
import { scaleKeywords } from "./conditions";
import { CubeMaker, describeMap, type CubeChoices } from "./cubes/cube-maker";
import { findMaps, isPartOfMap, isStored, type FoundMap } from "./cubes/find-maps";
import { SILENT, withOpenDataSets } from "./data-sets";
import { Html, html } from "./html";
import { DEFAULT_CHANNELS, isWanted, type ReductionOptions } from "./reduce";
import { noteList } from "./report";
import { comment, type ScriptedSession } from "./scripted-session";
import { givesTsys } from "./windows";

const FIGURE_POINTS = { width: 440, height: 380 };

export interface MapSection {
  /** Undefined if the map gave none. */
  readonly cube?: string;
  readonly section: Html;
  readonly script: readonly string[];
}

function choicesFor({ lead, parts }: FoundMap, options: ReductionOptions): CubeChoices {
  const { nchan = DEFAULT_CHANNELS } = options;
  const width = Math.round(lead.channelCount / nchan);
  const imaging = width > 1 ? { width } : {};
  if (isStored(lead)) return { imaging };
  const load = parts.flatMap(({ timeline }) => timeline).find(givesTsys);
  const loadKind = load?.mode === "vane" ? "vane" : "calseq";
  return { imaging, calibration: scaleKeywords(options, lead.hasDiode ? "diode" : load ? loadKind : "tsys") };
}

function mapSection(
  map: FoundMap,
  session: ScriptedSession,
  folder: string,
  options: ReductionOptions,
  reporter: Reporter,
): MapSection {
  const choices = choicesFor(map, options);
  const title = describeMap(map, choices);
  const notes: string[] = [];
  const maker = new CubeMaker(session, folder, choices, {
    announce: (guess) => notes.push(`${guess}.`),
    warn: (message) => notes.push(message),
    progress: (label, done, total) => reporter.progress(label, done, total),
  });
  let cube: string;
  try {
    cube = maker.make(map).outfile;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const problem = `There is no cube of ${map.name}. ${error.message} ${error.remedy}`;
    reporter.warn(problem);
    return {
      section: html`<article>
        <h3>${title}</h3>
        ${noteList([...notes, problem])}
      </article>`,
      script: [],
    };
  }
  const figure = mapFigure(momentMap(cube, "peak", { reporter: SILENT }));
  const svg = renderSvg(figure, { ...FIGURE_POINTS, theme: "light", grain: 1 });
  const section = html`<article>
    <h3>${title}</h3>
    <div class="figures">
      <figure style="max-width: 36rem">
        ${new Html(svg)}
        <figcaption>The peak at each position of the cube ${cube}.</figcaption>
      </figure>
    </div>
    ${noteList(notes)}
  </article>`;
  return { cube, section, script: ["", comment(`Map of ${title}.`), ...session.takeScript()] };
}

/** `dataSets` are those that hold maps. The cubes go into `folder`. */
export function mapSections(
  session: ScriptedSession,
  dataSets: readonly string[],
  folder: string,
  options: ReductionOptions,
  reporter: Reporter,
): MapSection[] {
  if (dataSets.length === 0) return [];
  return withOpenDataSets(dataSets, SILENT, (sources) => {
    const { maps } = findMaps(sources, (source, window) => isWanted(window, options) && isPartOfMap(source, window));
    return session.inFolder(folder, () => maps.map((map) => mapSection(map, session, folder, options, reporter)));
  });
}
