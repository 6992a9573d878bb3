// A new keyword can make an abbreviation ambiguous, or capture it. Each sample lists the keywords of one release.
import fs from "node:fs";
import path from "node:path";
import { matchKeyword } from "../src/support/names";
import { ROOT } from "./support/files";
import { createSession } from "./support/session";

const FOLDER = path.join(ROOT, "test/formats");

function keywordsNow() {
  const { commands, guide } = createSession();
  const routines = [
    ...guide.builtins(),
    ...commands.all().map(({ name, kind, options = {} }) => ({ name, kind, keywords: Object.keys(options) })),
  ];
  return new Map(routines.map(({ name, kind, keywords }) => [kind === "function" ? `${name}()` : name, keywords]));
}

function meaningOf(typed, keywords, routine) {
  try {
    return matchKeyword(typed, keywords, routine.replace("()", ""));
  } catch {
    return undefined;
  }
}

test.each(fs.readdirSync(FOLDER).filter((name) => name.startsWith("keywords-")))(
  "every abbreviation that worked with %s keeps its meaning",
  (sample) => {
    const now = keywordsNow();
    const changed = [];
    for (const line of fs.readFileSync(path.join(FOLDER, sample), "utf8").trim().split("\n")) {
      const [routine, ...keywords] = line.split(" ");
      for (const keyword of keywords) {
        const prefixes = [...keyword].map((_, i) => keyword.slice(0, i + 1));
        const isUnique = (prefix) => keywords.filter((name) => name.startsWith(prefix)).length === 1;
        for (const typed of prefixes.filter((prefix) => prefix === keyword || isUnique(prefix)))
          if (meaningOf(typed, now.get(routine) ?? [], routine) !== keyword) changed.push(`${routine}, ${typed}=`);
      }
    }
    expect(changed).toEqual([]);
  },
);

test("an abbreviation that was never unique is still refused", () => {
  expect(() => createSession().procs.getmap(1, { f: 0 })).toThrow(/ambiguous/);
});
