// What bare `help` prints. It is written out, so that it stays one screen however many commands there are.
import { MAIN_HEADINGS } from "./catalogue";
import { paragraphs, twoColumns, wrapped } from "./columns";

type Entry = readonly [typed: string, meaning: string];

const SIDE_BY_SIDE_COLUMNS = 80;
const LEFT_WIDTH = 40;

/** In the order of a reduction. */
export const EVERYDAY: readonly Entry[] = [
  ["filein,'a.fits'", "open a file or folder"],
  ["summary", "list its scans"],
  ["quicklook", "reduce them all"],
  ["makecubes", "reduce maps to cubes"],
  ["getps,6", "position switching"],
  ["getfs,6", "frequency switching"],
  ["getnod,6", "a nod of two feeds"],
  ["getsigref,6,7", "scan 6 against scan 7"],
  ["gettp,6", "total power"],
  ["accum", "add to an average"],
  ["ave", "finish the average"],
  ["velo", "plot against velocity"],
  ["plotter", "plot in a browser"],
  ["boxcar,5", "smooth"],
  ["nregion,[9,99]", "line-free channels"],
  ["baseline,nfit=3", "subtract a baseline"],
  ["autobaseline", "both, automatically"],
  ["stats", "mean, rms and area"],
  ["gmeasure", "a galaxy's flux"],
  ["autogauss", "fit Gaussians"],
  ["momentmap", "a map from a cube"],
  ["fileout,'b.fits'", "name the output"],
  ["keep", "save the spectrum"],
  ["savefig,'c.png'", "save the plot"],
  ["undo", "take back a command"],
  ["exit", "leave"],
];

const CLOSING = `help,'getnod' explains a command, help,'flux' searches, and help,x describes x.
TypeScript works too: getps(6, { plnum: 1 }) is getps,6,plnum=1. Tab completes.`;

/** Down the left half of the screen and then down the right, if the screen is wide enough. */
function sideBySide(entries: readonly Entry[], columns: number): string {
  if (columns < SIDE_BY_SIDE_COLUMNS) return twoColumns(entries, columns);
  const half = Math.ceil(entries.length / 2);
  const left = twoColumns(entries.slice(0, half), columns).split("\n");
  const right = twoColumns(entries.slice(half), columns).split("\n");
  return left.map((line, i) => `${line.padEnd(LEFT_WIDTH)}${right[i] ?? ""}`.trimEnd()).join("\n");
}

export function firstScreen(columns: number): string {
  const headings = [...MAIN_HEADINGS].map(([name, about]): Entry => [`help,'${name}'`, about]);
  return paragraphs(
    sideBySide(EVERYDAY, columns),
    `More commands:\n${sideBySide([...headings, ["help,/all", "every command"]], columns)}`,
    wrapped(CLOSING, columns),
  );
}
