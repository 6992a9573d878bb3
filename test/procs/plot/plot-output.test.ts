import fs from "node:fs";
import path from "node:path";
import { spectraSvg } from "../../../src/index";
import { assertUserError } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { plotted, ramp } from "../../support/plotted";
import { runGbt } from "../../support/processes";
import { createSession } from "../../support/session";

const scratchFile = (name) => path.join(scratchFolder(), name);

describe("text tables", () => {
  test("write_ascii has GBTIDL's layout, and takes its range in either order", () => {
    const { procs } = plotted();
    const file = scratchFile("spectrum.ascii");
    procs.setxunit("MHz");
    procs.setx(960, 970);
    procs.write_ascii(file, { brange: 1001, erange: 1000 });
    expect(fs.readFileSync(file, "utf8").split("\n")).toEqual([
      "Scan:      7              W43 2017-09-04 +03 39 51.0",
      "                                 Ta    ",
      "        MHz-TOPO                 YY",
      "    1000.0000000000000000     50.0000000",
      "    1001.0000000000000000     51.0000000",
      "",
    ]);
  });

  test("table names the definition on a velocity axis", () => {
    const { procs, takeOutput } = plotted();
    procs.velo();
    procs.table({ brange: -1, erange: 1 });
    expect(takeOutput().split("\n").slice(1, 4)).toEqual([
      "          RADIO                  Ta    ",
      "        km/s-TOPO                YY",
      "       0.0000000000000000     50.0000000",
    ]);
  });

  test("the columns stay apart and keep their digits, whatever the values", () => {
    const samples = [3.5e7, -4.25e15, 1.25e-9, NaN];
    const { procs, takeOutput } = plotted(ramp().with({ data: Float32Array.from(samples) }));
    procs.setxunit("Hz");
    procs.table();
    const rows = takeOutput().trimEnd().split("\n").slice(3);
    expect(rows.map((row) => row.length)).toEqual([40, 40, 40, 40]);
    const read = rows.map((row) =>
      row
        .trim()
        .split(/ +/)
        .map((word) => Number(Number(word).toPrecision(6))),
    );
    expect(read).toEqual(samples.map((y, i) => [950e6 + i * 1e6, y]));
  });

  test("an empty plotter or range is an error", () => {
    assertUserError(() => createSession().procs.write_ascii(scratchFile("a")), /No spectrum is plotted/);
    assertUserError(() => plotted().procs.table({ brange: 5, erange: 6 }), /runs from 0.95 to 1.05 GHz/);
  });
});

const formats = [
  { name: "a.png", start: "\x89PNG" },
  { name: "a.svg", start: "<svg" },
  { name: "a.PDF", start: "%PDF-" },
  { name: "a.eps", start: "%!PS-Adobe-3.0 EPSF" },
  { name: "a.ps", command: "write_ps", start: "%!PS-Adobe-3.0\n" },
  { name: "a.txt", command: "write_ascii", start: "Scan:" },
];

for (const { name, command = "savefig", start } of formats) {
  test(`${command} replaces its own ${name}, and another's only when told to`, () => {
    const { procs } = plotted();
    const file = scratchFile(name);
    fs.writeFileSync(file, "my thesis");
    assertUserError(() => procs[command](file), /did not write it.*\/overwrite/);
    expect(fs.readFileSync(file, "utf8")).toBe("my thesis");
    procs[command](file, { overwrite: true });
    procs[command](file);
    expect(fs.readFileSync(file, "latin1").slice(0, start.length)).toBe(start);
  });
}

test("a PNG has the size asked for", () => {
  const file = scratchFile("a.png");
  plotted().procs.savefig(file, { width: 4, height: 3, dpi: 50 });
  const png = fs.readFileSync(file);
  expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([200, 150]);
});

test("an SVG holds header, labels, overlays and legend, and a hostile source name stays text", () => {
  const { procs } = plotted(ramp({ source: "<script>\x07&" }));
  const file = scratchFile("a.svg");
  procs.oshow(ramp({ scan_number: 8 }));
  procs.vline(1, { label: "H109α" });
  procs.savefig(file);
  const svg = fs.readFileSync(file, "utf8");
  for (const text of [
    "&#60;script&#62; &#38;",
    "Tsys",
    "TOPO frequency (GHz)",
    "Antenna temperature Ta (K)",
    "H109α",
  ]) {
    expect(svg).toContain(`>${text}</text>`);
  }
  expect(svg).toMatch(/>Scan 8[^<]*<\/text>/);
  expect(svg).not.toContain("<script");
  procs.savefig(file, { noheader: true });
  expect(fs.readFileSync(file, "utf8")).not.toContain("Tsys");
});

test("PostScript escapes a name that would end its string, and is black when !g.colorpostscript is 0", () => {
  const { procs, g } = plotted(ramp({ source: ") quit (" }));
  const file = scratchFile("a.ps");
  const hasRed = () => /^0\.784 0\.157 0\.235 setrgbcolor/m.test(fs.readFileSync(file, "utf8"));
  procs.write_ps(file);
  expect(fs.readFileSync(file, "utf8")).toContain("(\\051 quit \\050)");
  expect(hasRed()).toBe(true);
  g.colorpostscript = 0;
  procs.write_ps(file, { portrait: true });
  expect(hasRed()).toBe(false);
});

test("savefig refuses an unknown format and a huge image", () => {
  const { procs } = plotted();
  assertUserError(() => procs.savefig(scratchFile("a.jpg")), /End its name in \.png/);
  assertUserError(() => procs.savefig(scratchFile("a.png"), { width: 50, dpi: 1200 }), /100 million pixels/);
});

test("print_ps hands the page to lp, and says when there is none", () => {
  const folder = scratchFolder();
  const print = () =>
    runGbt(["-e", "plot, [1, 2]", "-e", "print_ps, device='hall'"], { cwd: folder, env: { PATH: folder } });
  expect(print().stderr).toMatch(/there is no lp command/);
  fs.writeFileSync(path.join(folder, "lp"), '#!/bin/sh\necho "$@" > job\n/bin/cat >> job\n', { mode: 0o755 });
  expect(print().status).toBe(0);
  expect(fs.readFileSync(path.join(folder, "job"), "utf8")).toMatch(/^-d hall\n%!PS[^]*%%EOF\n$/);
});

test("spectraSvg stays small for a million noisy channels", () => {
  const data = new Float32Array(2 ** 20).map((_, i) => Math.sin(i * i));
  const svg = spectraSvg([ramp({ frequency_interval: 10 }).with({ data })], { unit: "km/s" });
  expect(svg).toContain("TOPO velocity (km/s, RADIO)");
  expect(svg.length).toBeLessThan(40_000);
});
