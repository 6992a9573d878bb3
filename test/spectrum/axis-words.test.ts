import * as gbt from "../../src/index";
import { assertClose, assertUserError } from "../support/assertions";

const C = 299_792_458;
// VFRAME makes the Doppler factor exactly 1.1, which puts channel 0 at half the rest frequency.
const spectrum = new gbt.Spectrum(new Float32Array(3), {
  reference_frequency: 1000,
  line_rest_frequency: 2200,
  velocity_definition: "RELA-LSR",
  frame_velocity: (C * 21) / 221,
});
const lines = [{ restHz: 1101.1 }];

test.each([
  ["velocityMps", () => gbt.velocityMps(50, 100, "radio"), C / 2],
  ["frequencyHz", () => gbt.frequencyHz(C, 100, "Optical"), 50],
  ["convertVelocityMps", () => gbt.convertVelocityMps(C, "optical", "relativistic"), 0.6 * C],
  ["spectralAxis", () => gbt.spectralAxis(spectrum, { unit: "M/S", frame: "lsrk", veldef: "optical" }).toX(0), C],
  ["spectralAxis without a unit", () => gbt.spectralAxis(spectrum, { veldef: "optical" }).toX(0), C / 1e3],
  ["frameVelocityMps", () => gbt.frameVelocityMps(spectrum, "lsr", "topo"), (C * 21) / 221],
  ["frameFactor", () => gbt.frameFactor(spectrum, "lsr", "topocent"), 1.1],
  ["withStoredFrame", () => gbt.withStoredFrame(spectrum, "lsrk").reference_frequency, 1100],
  ["linesInBand", () => gbt.linesInBand(spectrum, lines, { atRestIn: { frame: "lsr" } })[0].channel, 1],
  ["recombinationLines", () => gbt.recombinationLines("h")[108].restHz / 1e12, 5008.923e-6],
  ["chooseLines", () => gbt.chooseLines([{ formula: "OH" }, { formula: "CO" }], { formula: "co" }), [1]],
])("%s takes words in any case", (_, call, expected) => assertClose(call(), expected, 1e-6));

test.each([
  [() => gbt.velocityMps(50, 100, "redshift"), /no velocity definition 'redshift'/],
  [() => gbt.velocityMps(50, 100), /no velocity definition/],
  [() => gbt.velocityMps("50", 100, "TRUE"), /frequency cannot be '50'/],
  [() => gbt.frequencyHz(1, 100, "z"), /no velocity definition/],
  [() => gbt.convertVelocityMps(1, "z", "z"), /no velocity definition/],
  [() => gbt.spectralAxis(spectrum, { unit: "kms/s" }), /unit cannot be/],
  [() => gbt.spectralAxis(spectrum, { unit: "Hz", frames: "LSR" }), /no keyword frames.*frame/],
  [() => gbt.spectralAxis(spectrum, { unit: "Hz", frame: "REST" }), /no frame 'REST'/],
  [() => gbt.spectralAxis(spectrum, { unit: "Hz", voffsetMps: "3km/s" }), /voffsetMps cannot/],
  [() => gbt.spectralAxis(spectrum, "km/s"), /as its options/],
  [() => gbt.spectralAxis(spectrum.data, { unit: "Hz" }), /needs a spectrum/],
  [() => gbt.frameVelocityMps(spectrum, "X", "X"), /no frame 'X'/],
  [() => gbt.frameVelocityMps(spectrum, "LSR", "TOPO", { bootstrap: true }), /no keyword bootstrap/],
  [() => gbt.frameFactor(spectrum, "X", "TOPO"), /no frame 'X'/],
  [() => gbt.withStoredFrame(spectrum, "X"), /no frame 'X'/],
  [() => gbt.withComputedVframe(spectrum, { axis: "yes" }), /axis cannot be/],
  [() => gbt.linesInBand(spectrum, lines, { frame: "LSR" }), /no keyword frame/],
  [() => gbt.linesInBand(spectrum, gbt.commonLines()), /restHz/],
  [() => gbt.recombinationLines("Fe", 1), /element cannot be 'Fe'/],
  [() => gbt.recombinationLines("H", 0), /dn cannot be 0/],
  [() => gbt.chooseLines([], { species: ["OH"] }), /no keyword species/],
  [() => gbt.readLineCatalogue("lines.csv", { column: 2 }), /no keyword column/],
])("wrong call %# is refused", (call, error) => assertUserError(call, error));
