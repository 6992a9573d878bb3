// gdl-results.txt is what GDL printed for PROGRAM, with Debian's copies of the astronomy library and MPFIT.
// test/peers/shell/idl.test.ts runs it through GDL again.
import fs from "node:fs";
import path from "node:path";
import { createGuideSession } from "../../support/guide";
import { assertAgree, PROGRAM, RESULTS, shownValues } from "./gdl-cases";

const expected = shownValues(fs.readFileSync(path.join(__dirname, "gdl-results.txt"), "utf8"));
let ours;
beforeAll(() => (ours = shownValues(createGuideSession().runScript(PROGRAM))));

for (const { label, title, tolerance } of RESULTS)
  test(title, () => assertAgree(ours.get(label), expected.get(label), tolerance));
