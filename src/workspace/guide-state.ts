import { Accumulator } from "../spectrum/averaging/accumulator";
import { INDEX_COLUMNS } from "../sdfits/read/index-columns";
import { Continuum } from "../spectrum/continuum";
import type { CatalogueLine } from "../lines/catalogue";
import { Spectrum } from "../spectrum/spectrum";
import { Pointer, withNumberTypes } from "../support/guide-types";
import type { GaussState, GuideState } from "./guide-fields";
import { RecordIo, type Files } from "./record-io";

export const BUFFER_COUNT = 16;
export const ACCUMULATOR_COUNT = 4;
const MAX_REGIONS = 100;
const MAX_GAUSSIANS = 100;
const MAX_TERMS = 101;

const times = <T>(count: number, make: () => T): T[] => Array.from({ length: count }, make);
const noRegions = () => times(MAX_REGIONS, (): Int32Array => Int32Array.of(-1, -1));

function emptyGaussState(): GaussState {
  const parameter = () => ({ value: 0, fixed: 0, limited: [0, 0], limits: [0, 0] });
  const triples = () => times(MAX_GAUSSIANS, (): Float64Array => new Float64Array(3));
  const state = {
    regions: noRegions(),
    nregion: 0,
    ngauss: 0,
    maxiter: 0,
    params: times(MAX_GAUSSIANS, () => times(3, parameter)),
    fit: triples(),
    fitrms: triples(),
    fitcovar: [] as Float64Array[],
  };
  return withNumberTypes(state, { nregion: "int32", ngauss: "int32", maxiter: "int32" });
}

/** The fields that show the attached files. They hold no state of their own, so they are not enumerable. */
function withFileFields<State extends object>(g: State, files: Files) {
  const fields = {
    line_filein_name: () => files.input.state.lineName,
    cont_filein_name: () => files.input.state.continuumName,
    line_fileout_name: () => files.output.state.name,
    lineio: () => new RecordIo(files, "line"),
    contio: () => new RecordIo(files, "continuum"),
    lineoutio: () => new RecordIo(files, "keep"),
  };
  for (const [name, get] of Object.entries(fields)) Object.defineProperty(g, name, { get });
  return g as State & { readonly [Name in keyof typeof fields]: ReturnType<(typeof fields)[Name]> };
}

/**
 * `g`, GBTIDL's `!g`. Scripts assign into it freely. Commands replace a field (or a field of `gauss` or `find`,
 * or an element of `s`, `c` or `accumbuf`) and never write deeper, so that a shallow copy can roll them back.
 */
export function createGuideState(files: Files): GuideState {
  const g = {
    s: times(BUFFER_COUNT, () => new Spectrum()),
    c: times(BUFFER_COUNT, (): Spectrum => new Continuum()),
    accumbuf: times(ACCUMULATOR_COUNT, () => new Accumulator()),
    line: 1,
    frozen: 0,
    plotter_axis_type: 1,
    regions: noRegions(),
    nregion: 0,
    nfit: 0,
    polyfit: times(MAX_TERMS, (): Float64Array => new Float64Array(4)),
    polyfitrms: new Float64Array(MAX_TERMS) as Float64Array,
    gauss: emptyGaussState(),
    astack: new Pointer<Int32Array>(new Int32Array(0)),
    acount: 0,
    find: Object.fromEntries(INDEX_COLUMNS.map((column) => [column, ""])),
    sprotect: 1,
    nsave: -1,
    tau0: 0,
    ap_eff: 0.7,
    has_display: 1,
    interactive: 1,
    molecules: [] as readonly CatalogueLine[],
    nmol: 0,
    version: "2.10.1",
    printer: "",
    user_list_cols: "",
    regionboxes: 0,
    colorpostscript: 1,
    // Colours are IDL's 24-bit integers, 0xBBGGRR.
    background: 0x000000,
    foreground: 0xffffff,
    showcolor: 0x0000ff,
    oshowcolor: 0xffffff,
    oplotcolor: 0xffffff,
    gshowcolor: 0xffffff,
    gausstextcolor: 0xffffff,
    crosshaircolor: 0x00ff00,
    zlinecolor: 0x00ff00,
    markercolor: 0x00ff00,
    annotatecolor: 0x00ff00,
    vlinecolor: 0x00ff00,
    zoomcolor: 0xffff00,
    highlightcolor: 0xffff00,
  };
  const integers = Object.entries(g).flatMap(([name, value]) => (Number.isInteger(value) ? [[name, "int32"]] : []));
  return withNumberTypes(withFileFields(g, files), {
    ...Object.fromEntries(integers),
    tau0: "float32",
    ap_eff: "float32",
  });
}
