import { observingMode } from "../../src/calibration/observing-mode";
import { openRecords } from "../../src/sdfits/read/open-records";
import { simulatedFile } from "../support/observations";

const modesOf = (procedures, setup) => {
  const source = openRecords(simulatedFile(procedures, { channelCount: 16, ...setup }));
  return source.scans.map(({ records }) => observingMode(source, records));
};

test.each([
  ["OffOn", ["position switching", "position switching"]],
  [{ mode: "FSwitch", throwHz: 2e6 }, ["frequency switching"]],
  ["Nod", ["nodding", "nodding"]],
  ["BeamSwitch", ["beam switching", "beam switching"]],
  ["SubBeamNod", ["sub-beam nodding"]],
  ["Vane", ["vane", "sky"]],
  ["Calseq", ["calibration sequence"]],
  ["Off", ["reference"]],
  ["Track", ["total power"]],
])("%j is known with a noise diode and without", (procedure, modes) => {
  for (const tcalK of [1.5, 0]) expect(modesOf([procedure], { tcalK })).toEqual(modes);
});

test("spectra in kelvins are calibrated, whatever their procedure", () => {
  const edit = (row) => row.with({ units: "Ta" });
  expect(modesOf(["OnOff"], { tcalK: 0, edit })).toEqual(["calibrated", "calibrated"]);
});
