import fs from "node:fs";
import path from "node:path";
import { assertClose } from "./support/assertions";
import { ROOT, scratchFolder } from "./support/files";
import { runGbt } from "./support/processes";

const PAGES = [
  "README.md",
  ...fs.readdirSync(path.join(ROOT, "docs"), { recursive: true }).map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));
const env = { GBT_HOME: scratchFolder(), COLUMNS: "80", LINES: "24", GBT_PLOT_GLYPHS: "", DIBAS_DIR: "" };
const textOf = (page) => fs.readFileSync(path.join(ROOT, page), "utf8");
const proseOf = (page) => textOf(page).replace(/^```[^]*?^```/gm, "");
const examplesOf = (page) => [...textOf(page).matchAll(/^```gbt\n([^]*?)^```/gm)].map(([, lines]) => lines).join("");

function runExamples(page) {
  const cwd = scratchFolder();
  fs.writeFileSync(path.join(cwd, "page.gbt"), examplesOf(page));
  return runGbt(["--demo", "page.gbt"], { cwd, env });
}

/** The lines of each text block that directly follows an example. */
const outputsOf = (page) =>
  [...textOf(page).matchAll(/^```gbt\n(?:(?!```).*\n)*```\n\n```text\n([^]*?)^```/gm)].flatMap(([, text]) =>
    text.split("\n"),
  );

/** `...` stands for text that changes from run to run, such as the name of a folder. */
const isShownAs = (printed, shown) =>
  shown.includes("...") ? shown.split("...").every((part) => printed.includes(part)) : printed.trimEnd() === shown;

test.each(PAGES.filter(examplesOf))("the examples of %s run on the demo, and print what it shows", (page) => {
  const { status, stdout, stderr } = runExamples(page);
  expect(status === 0 ? "" : stderr || status).toBe("");
  const printed = `${stdout}\n${stderr}`.split("\n");
  expect(outputsOf(page).filter((shown) => !printed.some((line) => isShownAs(line, shown)))).toEqual([]);
});

test("the tutorial measures what it says was simulated", () => {
  const [area, width, velocity] = /Area, Width, Velocity.*?(-?\d[^]*)/
    .exec(runExamples("docs/learn/tutorial.md").stdout)[1]
    .match(/-?[\d.]+/g)
    .map(Number);
  assertClose(area, 51.7, 1);
  assertClose([width, velocity], [280, 3784], 5);
});

const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const links = [
    ...proseOf(page)
      .replace(/`[^`]*`/g, "")
      .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
  ];
  const anchors = new Map();
  const broken = links.filter(([, file, anchor]) => {
    const target = file ? path.join(path.dirname(page), file) : page;
    if (!fs.existsSync(path.join(ROOT, target))) return true;
    if (anchor && !anchors.has(target)) anchors.set(target, anchorsOf(target));
    return anchor !== "" && !anchors.get(target).includes(anchor);
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the README lists every page", () => {
  expect(PAGES.slice(1).filter((page) => !textOf("README.md").includes(`(${page})`))).toEqual([]);
});

test("the page of differences leads to every table of them", () => {
  const withTables = PAGES.filter((page) => anchorsOf(page).includes("differences-from-gbtidl"));
  const index = textOf("docs/differences.md");
  const missing = withTables.filter(
    (page) => !index.includes(`(${path.relative("docs", page)}#differences-from-gbtidl)`),
  );
  expect(missing).toEqual(["docs/differences.md"]);
});
