import fs from "node:fs";
import path from "node:path";
import { saveFigure } from "../../src/index";
import { assertUserError } from "../support/assertions";
import { scratchFolder } from "../support/files";
import { observationWithInterference } from "../support/interference";
import { createSession } from "../support/session";

const axis = { label: "x", range: [0, 4] };
const curve = {
  kind: "curve",
  x: Float64Array.of(1, 2, 3),
  y: Float64Array.of(1, 3, 2),
  style: "histogram",
  colour: "red",
};

function svgOf(layer, x = axis) {
  const file = path.join(scratchFolder(), "figure.svg");
  saveFigure({ panels: [{ x, y: axis, layers: [layer] }] }, file);
  return fs.readFileSync(file, "utf8");
}

test("a figure that a script made may spell its words in any case, and give plain arrays", () => {
  expect(svgOf({ kind: "Curve", x: [1, 2, 3], y: [1, 3, 2], style: "HISTOGRAM", colour: "Red" })).toBe(svgOf(curve));
});

test.each([
  [() => svgOf({ ...curve, color: "blue" }), /curve layer has no keyword color.*mean colour/],
  [() => svgOf({ ...curve, colour: "puce" }), /colour cannot be 'puce'/],
  [() => svgOf({ ...curve, kind: "line" }), /kind of a layer cannot be 'line'/],
  [() => svgOf({ kind: "rule", axis: "x" }), /rule layer needs at/],
  [() => svgOf(curve, { ...axis, logarithmic: true }), /no keyword logarithmic/],
])("a mistake deep in a figure is refused: %#", (save, message) => assertUserError(save, message));

test("every kind of layer that the plotter makes passes the checks", () => {
  const { procs, workspace } = createSession();
  const file = path.join(scratchFolder(), "figure.svg");
  const kinds = new Set();
  const save = () => {
    procs.savefig(file);
    for (const { kind } of workspace.plotter.figure().panels[0].layers) kinds.add(kind);
  };
  procs.filein(observationWithInterference());
  procs.getps(1);
  procs.chan();
  procs.nregion([10, 200]);
  procs.showregion();
  procs.oshow(0);
  procs.vline(100, { label: "here" });
  procs.setmarker(300, 0.1);
  save();
  procs.waterfall(1);
  save();
  expect([...kinds].sort()).toEqual(["box", "curve", "image", "rule", "text"]);
});
