// The pages under docs/, which ship with the package, cut at their headings.
import fs from "node:fs";
import path from "node:path";
import { builtFile } from "../../support/paths";

export interface Section {
  /** The page's path under docs/ without `.md`, such as `how-to/flags`. */
  readonly page: string;
  /** `how-to/flags.md` for the opening of a page, and `how-to/flags#limits` for a later section. */
  readonly address: string;
  readonly title: string;
  /** Markdown, with the heading. */
  readonly text: string;
}

/** One repeats the declarations, which help reads for itself. The other would crowd the commands out of a search. */
const GENERATED_PAGES = ["reference.md", "library.md"];
const HEADING_OR_CODE = /^```[^]*?^```|^#+ (.*)/gm;

let sections: Section[] | undefined;

export const manualFolder = () => path.resolve(builtFile("../docs"));

/** None if the pages were not installed. */
export function manualSections(): Section[] {
  const folder = manualFolder();
  if (!fs.existsSync(folder)) return [];
  return (sections ??= fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".md") && !GENERATED_PAGES.includes(file))
    .sort()
    .flatMap((file) => sectionsOf(file.replace(/\.md$/, ""), fs.readFileSync(path.join(folder, file), "utf8"))));
}

function sectionsOf(page: string, markdown: string): Section[] {
  const text = markdown.replace(/!?\[([^\]\n]*)\]\([^)\s]*\)/g, "$1");
  const headings = [...text.matchAll(HEADING_OR_CODE)].filter(([, title]) => title !== undefined);
  return headings.map(({ 1: title, index }, i) => ({
    page,
    address: i === 0 ? `${page}.md` : `${page}#${anchorOf(title)}`,
    title,
    text: text.slice(index, headings[i + 1]?.index).trim(),
  }));
}

function anchorOf(title: string): string {
  return title
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");
}

/** The section at an address. It is followed by the address of the next section, or of them all if it opens a page. */
export function manualText(address: string): string | undefined {
  // A bare word is searched for, even where a page has that name.
  if (!/[/#]|\.md$/.test(address)) return undefined;
  const wanted = address.toLowerCase().replace(/^docs\/|\.md\b/g, "");
  const section = manualSections().find((each) => each.address === wanted || each.address === `${wanted}.md`);
  if (!section) return undefined;
  const later = manualSections()
    .slice(manualSections().indexOf(section) + 1)
    .filter((each) => each.page === section.page);
  const others = section.page === wanted ? later : later.slice(0, 1);
  const contents = others.map((each) => `\n  help,'${each.address}'`).join("");
  return others.length > 0 ? `${section.text}\n\nThe page goes on:${contents}` : section.text;
}
