import { execFileSync } from "node:child_process";
import path from "node:path";
import { scratchFolder } from "../../support/files";
import { plotted, ramp } from "../../support/plotted";

const WIDTH = 400;

/** A flat spectrum of 100,000 channels with one spike a quarter of the way along, and a Greek label. */
function saved(command, name, options) {
  const data = new Float32Array(100_000).map((_, i) => (i === 25_000 ? 1 : 0));
  const { procs } = plotted(ramp({ frequency_interval: 100 }).with({ data }));
  procs.chan();
  procs.vline(75_000, { label: "H109α" });
  const file = path.join(scratchFolder(), name);
  procs[command](file, { ...options });
  return file;
}

/** Ghostscript reads the PostScript; Poppler reads every PDF. */
function asPdf(file) {
  if (file.endsWith(".pdf")) return file;
  execFileSync("gs", [
    "-q",
    "-dSAFER",
    "-dEPSCrop",
    "-sDEVICE=pdfwrite",
    "-dAutoRotatePages=/None",
    "-o",
    `${file}.pdf`,
    file,
  ]);
  return `${file}.pdf`;
}

/** For each column of the page, how many of its pixels satisfy. */
function countByColumn(pdf, isWanted) {
  const ppm = execFileSync("pdftoppm", ["-scale-to-x", String(WIDTH), "-scale-to-y", String(WIDTH), pdf]);
  const pixels = ppm.subarray(-3 * WIDTH * WIDTH);
  const counts = new Array(WIDTH).fill(0);
  for (let i = 0; i < WIDTH * WIDTH; i++) if (isWanted(...pixels.subarray(3 * i, 3 * i + 3))) counts[i % WIDTH]++;
  return counts;
}

const cases = [
  { command: "savefig", name: "a.pdf" },
  { command: "savefig", name: "a.eps" },
  { command: "write_ps", name: "a.ps", options: { portrait: true } },
];

for (const { command, name, options } of cases) {
  test(`another program draws ${name} with its one-channel spike in place`, () => {
    const red = countByColumn(asPdf(saved(command, name, options)), (r, g) => r > g + 30);
    const [left, right] = [red.findIndex(Boolean), red.findLastIndex(Boolean)];
    const spike = red.indexOf(Math.max(...red));
    expect(red[spike]).toBeGreaterThan(WIDTH / 4);
    expect(Math.abs(spike - (left + (right - left) / 4))).toBeLessThan(2);
  });
}

test("PostScript carries its own font, Greek included", () => {
  expect(execFileSync("pdftotext", [asPdf(saved("savefig", "a.eps")), "-"], { encoding: "utf8" })).toMatch(
    /W43[^]*H109α/,
  );
});

test("the PDF is vector, with its Greek as text in an embedded font", () => {
  const file = saved("savefig", "a.pdf");
  expect(execFileSync("pdftotext", [file, "-"], { encoding: "utf8" })).toMatch(/W43[^]*H109α/);
  expect(execFileSync("pdffonts", [file], { encoding: "utf8" })).toMatch(/DejaVuSans +CID TrueType +Identity-H +yes/);
  expect(execFileSync("pdfimages", ["-list", file], { encoding: "utf8" }).trim().split("\n")).toHaveLength(2);
});

for (const name of ["a.pdf", "a.eps"]) {
  test(`another program draws the image in ${name}`, () => {
    const { plotter, procs } = plotted();
    const axis = { label: "", range: [0, 1] };
    const image = {
      kind: "image",
      values: Float32Array.of(1, 0),
      columns: 2,
      rows: 1,
      x: [0, 1],
      y: [0, 1],
      scale: axis,
    };
    plotter.showFigure({ panels: [{ x: axis, y: axis, layers: [image] }] });
    const file = path.join(scratchFolder(), name);
    procs.savefig(file);
    const yellow = countByColumn(asPdf(file), (r, g, b) => r > 230 && g > 210 && b < 70);
    expect([yellow[WIDTH / 4] > WIDTH / 2, yellow[WIDTH * 0.7]]).toEqual([true, 0]);
  });
}
