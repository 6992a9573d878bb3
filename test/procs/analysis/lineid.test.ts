import fc from "fast-check";
import fs from "node:fs";
import path from "node:path";
import { commonLines, readLineCatalogue } from "../../../src/index";
import { assertClose, assertUserError } from "../../support/assertions";
import { SHARED_DATA, describeWithData, scratchFolder } from "../../support/files";
import { sampleSpectrum } from "../../support/kept-spectra";
import { createSession } from "../../support/session";

/** 1001 channels about a frequency in the LSR, plotted in MHz. */
function showing(centreMHz, widthMHz, changes = {}) {
  const session = createSession();
  const axis = { reference_frequency: centreMHz * 1e6, reference_channel: 500, frequency_interval: -widthMHz * 1e3 };
  const frame = { frequency_type: "LSR", velocity_definition: "RADI-LSR", source_velocity: 0 };
  session.procs.show(sampleSpectrum(1, 1001, { ...axis, ...frame, ...changes }));
  session.procs.setxunit("MHz");
  const drawn = () => session.workspace.plotter.state.overlays.map(({ layer }) => layer.label);
  return { ...session, drawn };
}

// Frequencies from the Rydberg formula with each atom's reduced mass.
test.each([
  ["recombh", 1, "H109α", 5008.923],
  ["recombh", 2, "H137β", 5005.033],
  ["recombhe", 1, "He109α", 5010.964],
  ["recombc", 1, "C109α", 5011.422],
  ["recombn", 1, "N109α", 5011.455],
  ["recombo", 1, "O109α", 5011.479],
])("%s, %d marks %s", (command, dn, label, mhz) => {
  const { procs, drawn, g } = showing(5010, 20);
  procs.chan();
  const [line] = procs[command](dn);
  procs[command](dn);
  expect([drawn(), g.plotter_axis_type]).toEqual([[label], 1]);
  assertClose([line.x, line.channel], [mhz, 500 + (5010 - mhz) / 0.02], 0.05);
  assertClose(line.x, mhz, 1e-3);
});

test("recomball marks and lists its six series", () => {
  const { procs, drawn, takeOutput } = showing(5000, 140);
  takeOutput();
  procs.recomball({ doprint: true });
  expect(drawn()).toEqual(["H157γ", "H137β", "He137β", "H109α", "He109α", "C109α", "H156γ"]);
  expect(takeOutput()).toMatch(/H109α +5008\.92\d\d +5008\.92/);
});

describe("molecule", () => {
  test("moves lines by the source's velocity, onto the same channel in any frame", () => {
    const { procs } = showing(23_690, 20, { source_velocity: 50_000 });
    const [line] = procs.molecule({ formula: "nh3" });
    assertClose(line.x, 23_694.4955 * (1 - 50 / 299_792.458), 1e-6);
    assertClose(procs.molecule({ formula: "NH3 v=0", novsource: true })[0].x, 23_694.4955, 1e-6);
    procs.setframe("TOPO");
    expect(procs.molecule({ formula: "NH3" })[0].channel).toBe(line.channel);
  });

  test("chooses by energy, formula and name, and gives indices into !g.molecules", () => {
    const { procs, g, guide, notes } = showing(23_800, 300);
    const found = (options) => procs.molecule(options).map(({ formula, qnums }) => `${formula} ${qnums}`);
    expect(found({ formula: "N?3" })).toEqual(["NH3 (1,1)"]);
    expect(notes.at(-1)).toMatch(/2 line\(s\) in this band lie above elimit=50/);
    expect(found({ formula: "NH3", name: "*HEXA*", elimit: 70 })).toEqual(["HC7N J=21-20", "NH3 (1,1)", "NH3 (2,2)"]);
    assertUserError(() => procs.molecule({ formula: "XY" }), /No species.*NH3/);
    Array.from(guide.runLine("molecule, formula='NH3', indices=i & f = !g.molecules[i[0]].freq"));
    expect([guide.variables.get("f"), g.nmol]).toEqual([23_694.4955, commonLines().length]);
  });

  test("needs a plot", () => assertUserError(() => createSession().procs.molecule(), /No spectrum is plotted/));
});

describe("moleculeread", () => {
  const folder = scratchFolder();
  const fileWith = (text, name = "lines.txt") => (
    fs.writeFileSync(path.join(folder, name), text),
    path.join(folder, name)
  );
  // An invented line at 100 GHz, whose lower state lies at 2 cm⁻¹ = 2.8776 K and upper state 4.7992 K above that.
  const PICKETT = "  100000.0000  0.0100 -5.0000 2    2.0000  3 -99001 101 2           1          ";
  const catalogues = {
    GBTIDL: "; comment\n100000:0.01:XY<sub>2</sub>:Exygen: 2- 1:NULL:7.6768:NULL:NULL\n",
    "Splatalogue, with colons":
      "Species:Chemical Name:Freq-GHz(rest frame,redshifted):Freq Err:Meas Freq-GHz(rest frame,redshifted):Resolved QNs:E_U (K)\nXY2:Exygen:::100:2-1:7.6768",
    "Splatalogue, with tabs and a lower energy":
      "Species\tOrdered Freq (MHz) (rest frame, redshifted)\tE_L (cm^-1)\r\nXY2\t100000.0, 99000.0\t2\r\n",
    "Splatalogue, as CSV under a title":
      '\ufeffMy lines\n\nname,chemical_name,orderedfreq,resolved_QNs,upper_state_energy_K\nXY2,Exygen,100000,"2(0,2)-1(0,1)",7.6768',
    JPL: PICKETT,
    CDMS: `<pre>\n${PICKETT} XY2\n</pre>`,
  };

  test.each(Object.entries(catalogues))("reads %s", (format, text) => {
    const { procs, g, warnings, drawn } = showing(100_000, 10);
    procs.moleculeread(fileWith(text, format === "JPL" ? "XY2.cat" : undefined));
    procs.molecule();
    expect([g.nmol, g.molecules[0].freq, drawn(), warnings]).toEqual([1, 100_000, ["XY2"], []]);
    assertClose(g.molecules[0].upperstatee, 7.6768, 1e-4);
  });

  test("a spreadsheet's row of totals is no line", () => {
    const { procs, g, warnings } = createSession();
    procs.moleculeread(fileWith("Species,Freq-MHz\nOH,1665.4\nOH,1667.4\nTotal,3332.8\n"));
    expect([g.nmol, warnings]).toEqual([2, [expect.stringMatching(/line 4 cannot be read/)]]);
  });

  test("/append adds, a bad file changes nothing, and /builtin goes back", () => {
    const { procs, g, warnings } = createSession();
    procs.moleculeread(fileWith(`${PICKETT}\nnonsense`), { append: true });
    assertUserError(() => procs.moleculeread(fileWith("nonsense")), /no lines in a known format/);
    procs.moleculeread();
    expect([g.nmol, warnings]).toEqual([commonLines().length + 1, [expect.stringMatching(/line 2 cannot be read/)]]);
    procs.moleculeread({ builtin: true });
    expect(g.nmol).toBe(commonLines().length);
  });

  test("any damage gives lines with frequencies, or a clear error", () => {
    const property = fc.property(
      fc.constantFrom(...Object.values(catalogues)),
      fc.nat(150),
      fc.nat(9),
      fc.string({ maxLength: 4 }),
      (text, at, cut, added) => {
        try {
          const lines = readLineCatalogue(fileWith(text.slice(0, at) + added + text.slice(at + cut)), {
            warn: () => undefined,
          });
          return lines.every(({ freq }) => freq > 0 && freq < Infinity);
        } catch (error) {
          if (error.name !== "UserError") throw error;
        }
      },
    );
    fc.assert(property, { seed: 14, numRuns: 300 });
  });
});

describeWithData("the built-in table against GBTIDL's catalogue, which ends at 94 GHz", () => {
  const THEIR_NAMES = {
    HI: "H",
    DI: "D",
    CH: "CH 2P1/2",
    HCOOH: "t-HCOOH",
    C3S: "CCCS",
    C3O: "CCCO",
    SO: "SO 3Sigma",
    "c-C3H2": "c-HCCCH",
  };
  const species = (formula) => formula.replace(/,? ?v\w? ?= ?0$/, "").replace(/[ ,]/g, "");

  test("every rest frequency agrees within 1 km/s, and every energy within 1% and 1.2 K", () => {
    const theirs = readLineCatalogue(path.join(SHARED_DATA, "lines/GBTIDL_RRF_w_Kup.csv.gz"));
    const ours = commonLines().filter(({ freq }) => freq < 94_000);
    // Catalogues put ammonia's zero of energy 1.1 K apart.
    const disagreeing = ours.filter(
      ({ freq, formula, upperstatee }) =>
        !theirs.some(
          (line) =>
            Math.abs(line.freq - freq) < freq / 299_792 &&
            species(line.formula) === species(THEIR_NAMES[formula] ?? formula) &&
            !(Math.abs(line.upperstatee - upperstatee) > 1.2 + 0.01 * upperstatee),
        ),
    );
    expect([theirs.length, ours.length > 300, disagreeing]).toEqual([78_605, true, []]);
  });
});
