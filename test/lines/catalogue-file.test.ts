import fs from "node:fs";
import path from "node:path";
import { readLineCatalogue } from "../../src/index";
import { assertUserError } from "../support/assertions";
import { scratchFolder } from "../support/files";
import { createSession } from "../support/session";

const file = path.join(scratchFolder(), "lines.csv");

function read(text, options = {}) {
  fs.writeFileSync(file, text);
  const said = [];
  const say = (message) => said.push(message);
  const [line] = readLineCatalogue(file, { ...options, reporter: { warn: say, note: say } });
  return { line, said: said.join("\n") };
}

test.each([
  ["Species;Freq-MHz\nOH;1.665,4018"],
  ["Species;Freq-MHz\nOH;1665,4018"],
  ['Species,Note,Freq-MHz,E_U (K)\nOH,"two\nlines",1665.4018,0.08'],
  ['Species,Freq-MHz\nOH,"1,665.4018"'],
  ["Species,Freq Err (MHz),Sky freq (MHz),Frequency (kHz)\nOH,0.1,1660.0,1665401.8"],
  ["species_id,Molecule,Freq (GHz),Rest freq (GHz)\n7,OH,1.66,1.6654018"],
  ["Species:Freq-GHz:Meas Freq-GHz\nOH:1.6654018:"],
  ["Species\tOrdered Freq (MHz) (rest frame, redshifted)\nOH\t1665.4018,1660.1"],
  ["Species, frequency and energy\nSpecies,Freq_MHz\nOH,1665.4018"],
])("%j is OH at 1665.4018 MHz", (text) => {
  const { line, said } = read(text);
  expect([line.formula, line.freq, said]).toEqual(["OH", 1665.4018, expect.stringMatching(/frequencies are from '/)]);
});

test.each([
  ["Species;Freq-MHz\nOH;1,665", /'1,665' at line 2 is ambiguous/],
  ["Species;Freq-MHz\nOH;1665.4\nOH;1667,3", /needs a decimal point, but/],
  ["Species,Freq A (MHz),Freq B (MHz)\nOH,1,2", /not clear which column holds the rest frequency.*freqcolumn=/],
  ["Species,Species,Freq (MHz)\nOH,CO,2", /not clear which column holds the species/],
  ["Species,Freq (cm-1)\nOH,0.05", /'Freq \(cm-1\)' \(column 2\) names no unit/],
])("%j is refused", (text, error) => assertUserError(() => read(text), error));

test("an energy in an unknown unit is left out, with a warning", () => {
  const { line, said } = read("Species,Freq (MHz),E_U (eV)\nOH,1665.4,0.2");
  expect([line.upperstatee, said]).toEqual([NaN, expect.stringMatching(/'E_U \(eV\)' \(column 3\) is not K/)]);
});

test("moleculeread takes the columns, the unit and the decimal mark", () => {
  fs.writeFileSync(file, "what;a;b\nOH;1,612;1,665");
  const { procs, g } = createSession();
  procs.moleculeread(file, { speciescolumn: "what", freqcolumn: 3, unit: "ghz", decimal: "," });
  expect(g.molecules).toMatchObject([{ formula: "OH", freq: 1665 }]);
});
