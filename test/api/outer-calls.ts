// Sample calls of the workspace, the plotter, imaging, simulation and hardware. No hardware but our simulators is reached.
import fs from "node:fs";
import { DataSet, Dealer, IceBoard, Spectrum, channelMap, gridToCube, simulateBoards } from "../../src/index";
import { spectraFigure, writeSdfits, writeSimulation } from "../../src/index";
import { raster } from "../imaging/maps";
import { SOURCE } from "../support/observations";
import { createSession } from "../support/session";
import type { Exemptions, MakeSample, SampleCalls } from "./sample-call";

const spectrum = () => raster({ size: 1 })[0];
/** With every part that has members which must be given. */
function figure() {
  const { panels, ...header } = spectraFigure([spectrum()], { topUnit: "km/s" });
  const axis = { label: "", range: [0, 1], ticks: [{ value: 0, label: "a" }] };
  const sky = { system: "J2000", longitudeDeg: 0, latitudeDeg: 0, projection: "SIN", unitsPerDeg: 1 };
  return {
    ...header,
    panels: [{ ...panels[0], x: axis, y: axis, sideAxes: [{ ...axis, side: "top" }], sky }],
    page: { aspect: 1, letterSize: 0.02 },
    cube: { file: "cube.fits", polarization: "", channelCount: 1 },
  };
}
const values = () => Float64Array.of(1, 4, 9);

function rowsFile(scratch) {
  writeSdfits(scratch("rows.fits"), raster({ size: 3 }));
  return scratch("rows.fits");
}

function cubeFile(scratch) {
  gridToCube({ infiles: [rowsFile(scratch)], outfile: scratch("cube.fits") });
  return scratch("cube.fits");
}

function rawFile(scratch) {
  writeSimulation(scratch("raw.fits"), { channelCount: 64, procedures: [{ mode: "OnOff", source: SOURCE }] });
  return scratch("raw.fits");
}

/** A method of a part of the workspace, called while a spectrum is plotted. */
function plotting(partOf, argsOf): MakeSample {
  return (scratch) => {
    const { workspace } = createSession({ answers: ["1420"] });
    workspace.replaceCurrent(spectrum());
    const outcome = (returned) => [returned, workspace.plotter.figure()];
    return { self: partOf(workspace), args: argsOf(scratch), outcome };
  };
}
const onPlotter = (...args) =>
  plotting(
    ({ plotter }) => plotter,
    () => args,
  );
const onOverlays = (...args) =>
  plotting(
    ({ plotter }) => plotter.overlays,
    () => args,
  );
const onFiles = (argsOf) => plotting(({ plotter }) => plotter.files, argsOf);

function attached(scratch) {
  const session = createSession();
  session.procs.filein(rawFile(scratch));
  return session;
}

/** The calls that look in the observatory's data area find one project there. */
function inDataArea(...args): MakeSample {
  return (scratch) => {
    const before = process.env.SDFITS_DATA;
    fs.mkdirSync(scratch("area/SIM/SIM.raw.vegas"), { recursive: true });
    fs.renameSync(rawFile(scratch), scratch("area/SIM/SIM.raw.vegas/SIM.raw.vegas.A.fits"));
    process.env.SDFITS_DATA = scratch("area");
    const cleanUp = () => (before === undefined ? delete process.env.SDFITS_DATA : (process.env.SDFITS_DATA = before));
    return { self: createSession().workspace.input, args, cleanUp };
  };
}

const PLOT_CALLS: SampleCalls = {
  spectraFigure: () => ({ args: [[spectrum()], { unit: "km/s" }] }),
  spectraSvg: () => ({ args: [[spectrum()], { unit: "km/s" }] }),
  saveFigure: (scratch) => ({ args: [figure(), scratch("a.svg"), {}] }),
  showWaterfall: (scratch) => ({ args: [attached(scratch).workspace, { scan: 1 }] }),
  servePlotterPage() {
    const { workspace, commands } = createSession();
    return { args: [workspace, commands, { close: true }] };
  },
  "Plotter.follow": onPlotter(spectrum(), {}),
  "Plotter.showFigure": onPlotter(figure()),
  "Plotter.plotArrays": onPlotter(values(), values(), {}),
  "Plotter.setCaptions": onPlotter({}),
  "PlotOverlays.addPanel": onOverlays(spectrum(), {}),
  "Plotter.setLook": onPlotter({}),
  "Plotter.zoom": onPlotter({ x: [1, 2] }),
  "Plotter.unzoom": onPlotter({}),
  "Plotter.cursor": onPlotter({ prompt: "Peak" }, {}),
  "Plotter.setAxis": onPlotter({ kind: "velocity" }),
  "PlotOverlays.addSpectrum": onOverlays(spectrum(), {}),
  "PlotOverlays.addCurve": onOverlays({ y: values() }),
  "PlotOverlays.addArrays": onOverlays(values(), values(), {}),
  "PlotOverlays.addText": onOverlays({ x: 0.5, y: 0.5, text: "note", normal: true }),
  "PlotOverlays.addVerticalLines": onOverlays([{ channel: 3 }], {}),
  "PlotOverlays.remove": onOverlays("vlines", {}),
  "PlotFiles.shownTable": onFiles(() => [{}]),
  "PlotFiles.table": onFiles(() => [spectrum(), {}]),
  "PlotFiles.writeTable": onFiles((scratch) => [scratch("a.txt"), { overwrite: false }]),
  "PlotFiles.writePage": onFiles((scratch) => [scratch("a.ps"), { portrait: false, overwrite: false }]),
};

const WORKSPACE_CALLS: SampleCalls = {
  "Workspace.setBuffer": () => ({ self: createSession().workspace, args: [1, spectrum(), {}] }),
  "InputFiles.attach": (scratch) => ({ self: createSession().workspace.input, args: [rawFile(scratch), {}] }),
  "InputFiles.attachProject": inDataArea("SIM", ["vegas"]),
  "InputFiles.follow": inDataArea(undefined, ["vegas"]),
  ...Object.fromEntries(
    ["fetch", "fetchAll"].map((method) => [
      `InputFiles.${method}`,
      (scratch) => {
        const { input } = attached(scratch).workspace;
        return { self: input, args: [input.source, Int32Array.of(0), {}] };
      },
    ]),
  ),
  "OutputFile.choose": (scratch) => ({ self: createSession().workspace.output, args: [scratch("keep.fits"), {}] }),
  "OutputFile.save": (scratch) => {
    const { output } = createSession().workspace;
    output.choose(scratch("keep.fits"));
    return { self: output, args: [1, new Spectrum(Float32Array.of(1, 2)), {}] };
  },
  "RecordIo.get_index": (scratch) => ({ self: attached(scratch).g.lineio, args: [{ scan: 1 }] }),
  "RecordIo.get_index_scans": (scratch) => ({ self: attached(scratch).g.lineio, args: [{ scan: 1 }] }),
  "RecordIo.get_index_values": (scratch) => ({ self: attached(scratch).g.lineio, args: ["scan", {}] }),
  "RecordIo.get_spectra": (scratch) => ({ self: attached(scratch).g.lineio, args: [{ scan: 1 }] }),
  "SavedStates.save": (scratch) => ({ self: createSession().workspace.saved, args: [scratch("state.gbt"), {}] }),
  "WorkingSets.select": (scratch) => ({ self: attached(scratch).workspace.sets, args: [{ scan: 1 }] }),
  "WorkingSets.named": (scratch) => {
    const { sets } = attached(scratch).workspace;
    return { self: sets, args: [sets.select(), {}] };
  },
};

const IMAGING_CALLS: SampleCalls = {
  gridToCube: (scratch) => ({
    args: [{ infiles: [rowsFile(scratch)], outfile: scratch("cube.fits") }],
    outcome: (written) => [written, channelMap(scratch("cube.fits"), 8).values],
  }),
  combineCubes: (scratch) => ({ args: [{ infiles: [cubeFile(scratch)], outfile: scratch("all.fits") }] }),
  channelMap: (scratch) => ({ args: [cubeFile(scratch), 8, {}] }),
  momentMap: (scratch) => ({ args: [cubeFile(scratch), 0, {}], outcome: ({ title, values }) => [title, values] }),
  cubeSpectrum: (scratch) => ({ args: [cubeFile(scratch), [1, 1], {}] }),
  mapFigure: (scratch) => ({ args: [channelMap(cubeFile(scratch), 8), {}] }),
  "SkyMap.write": (scratch) => ({ self: channelMap(cubeFile(scratch), 8), args: [scratch("map.fits"), {}] }),
  pointingFigure: (scratch) => ({ args: [{ infiles: [rowsFile(scratch)] }] }),
  spectraMapFigure: (scratch) => ({ args: [{ infiles: [rowsFile(scratch)] }] }),
  contourFigure: (scratch) => ({ args: [{ infiles: [rowsFile(scratch)] }] }),
};

const REDUCTION_CALLS: SampleCalls = {
  writeSimulation: (scratch) => ({
    args: [scratch("raw.fits"), { channelCount: 16, procedures: [{ mode: "Track", source: SOURCE }] }, {}],
    outcome: () => new DataSet(scratch("raw.fits")).summary(),
  }),
  readLineMask: (scratch) => ({ args: [cubeFile(scratch)] }),
  makeCubes(scratch) {
    const { workspace, commands } = createSession();
    return { args: [workspace, commands.all(), { data: [rowsFile(scratch)], outdir: scratch("cubes"), scan: [1, 2] }] };
  },
  quickLook(scratch) {
    const { workspace, commands } = createSession();
    return { args: [workspace, commands.all(), { data: [rawFile(scratch)], outfile: scratch("look.html") }] };
  },
};

async function onSimulatedBank(...args) {
  const dealer = new Dealer();
  await dealer.simulate({ data: args.shift() });
  return { self: dealer, args, cleanUp: () => dealer.close() };
}

const described = (object) => String(object);
function named() {}

const HARDWARE_CALLS: SampleCalls = {
  "new Dealer": () => ({ args: [undefined, {}], outcome: ({ timeouts }) => timeouts }),
  "Dealer.simulate": (scratch) => {
    const dealer = new Dealer();
    return { self: dealer, args: [{ data: scratch("banks") }], cleanUp: () => dealer.close() };
  },
  "Dealer.wait_for_scan": (scratch) => onSimulatedBank(scratch("banks"), {}),
  simulateBoards: () => ({
    args: [{}],
    outcome: ({ hostnames }) => hostnames.length,
    cleanUp: (boards) => boards?.close(),
  }),
  async "TuberContext.flush"() {
    const { hostnames, close } = await simulateBoards();
    return { self: new IceBoard({ hostname: hostnames[0] }).tuber_context(), args: [{}], cleanUp: close };
  },
  "new Monitor": () => ({
    args: [named, { intervalMs: 1000 }],
    outcome: () => "made",
    cleanUp: (made) => made?.stop(),
  }),
  "new IceBoard": () => ({ args: [{ slot: 1 }], outcome: described }),
  "new IceCrate": () => ({ args: [{ serial: "001" }], outcome: described }),
  "new MGMEZZ04": () => ({ args: [{ serial: "002" }], outcome: described }),
  "new SQUIDController": () => ({ args: [{ serial: "003" }], outcome: described }),
  "new Wafer": () => ({ args: [{ name: "w1" }], outcome: described }),
  macro: () => ({ args: [IceBoard, named, {}] }),
  algorithm: () => ({ args: [IceBoard, named, { register: false }] }),
};

export const OUTER_CALLS: SampleCalls = {
  ...PLOT_CALLS,
  ...WORKSPACE_CALLS,
  ...IMAGING_CALLS,
  ...REDUCTION_CALLS,
  ...HARDWARE_CALLS,
};

const PARAMETER_MAKERS =
  `anything bufferNumber bufferOrContainer choice colour container filePath integer integers output
  parameter real reals text texts workingSet`.split(/\s+/);

export const OUTER_EXEMPTIONS: Exemptions = {
  ...Object.fromEntries(
    PARAMETER_MAKERS.map((name) => [name, "Users' files must keep loading, so it warns: see commands/typos.test.ts."]),
  ),
  "Command.run": "Users write it, and gbt calls it with checked values.",
  "new PlayerError": "Only the Dealer makes one.",
};
