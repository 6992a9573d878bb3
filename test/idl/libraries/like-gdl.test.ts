// gdl-results.txt is what GDL printed for PROGRAM, with Debian's copies of the astronomy library and MPFIT. GDL's
// median(/even) is wrong, so in the robust routines it was replaced by the mean of the two middle values.
import fs from "node:fs";
import path from "node:path";
import { assertClose } from "../../support/assertions";
import { createGuideSession } from "../../support/guide";
import { CASES, PROGRAM, shownValues } from "./gdl-cases";

const expected = shownValues(fs.readFileSync(path.join(__dirname, "gdl-results.txt"), "utf8"));
let ours;
beforeAll(() => (ours = shownValues(createGuideSession().runScript(PROGRAM))));

const numbersIn = (text) => text.split(" ").map(Number);

CASES.forEach(([statements, expressions, tolerance], index) =>
  expressions.split("; ").forEach((expression, k) =>
    test(`${expression} after ${statements || "the set-up"}`, () => {
      const { kind, text } = expected.get(`${index}.${k}`);
      const got = ours.get(`${index}.${k}`);
      if (kind.startsWith("STRING")) return expect(got).toEqual({ kind, text });
      const largest = Math.max(...numbersIn(text).filter(Number.isFinite).map(Math.abs));
      assertClose(numbersIn(got.text), numbersIn(text), tolerance * largest);
      expect(got.kind).toBe(kind);
    }),
  ),
);
