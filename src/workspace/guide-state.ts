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

function ioField(files: Files, kind: RecordIo["kind"]) {
  let io: RecordIo | undefined;
  const get = () => (io = io && !io.isClosed ? io : new RecordIo(files, kind));
  const set = (successor: unknown) => {
    if (successor === io) return;
    get().giveWayTo(successor);
    io = undefined;
  };
  return { get, set };
}

/**
 * The fields that show the attached files. They hold no state of their own, so they are not enumerable. A script that
 * stands in for filein assigns to them.
 */
function withFileFields<State extends object>(g: State, files: Files) {
  const fields = {
    line_filein_name: {
      get: () => files.input.state.lineName,
      set: (name: unknown) => files.input.rename("line", String(name)),
    },
    cont_filein_name: {
      get: () => files.input.state.continuumName,
      set: (name: unknown) => files.input.rename("continuum", String(name)),
    },
    line_fileout_name: {
      get: () => files.output.state.name,
      set: (name: unknown) => (files.output.state = { ...files.output.state, name: String(name) }),
    },
    lineio: ioField(files, "line"),
    contio: ioField(files, "continuum"),
    lineoutio: ioField(files, "keep"),
  };
  Object.defineProperties(g, fields);
  return g as State & { readonly [Name in keyof typeof fields]: ReturnType<(typeof fields)[Name]["get"]> };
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
  // The workspace has no console yet while g is made.
  let interactive: number | undefined;
  Object.defineProperty(g, "interactive", {
    get: () => interactive ?? Number(files.console.interactive),
    set: (value: number) => (interactive = value),
  });
  return withNumberTypes(withFileFields(g, files), {
    ...Object.fromEntries(integers),
    tau0: "float32",
    ap_eff: "float32",
  });
}
