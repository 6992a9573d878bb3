import fs from "node:fs";
import path from "node:path";
import { CASA_PYTHON } from "../../../scripts/peer-python.cjs";
import { commonLines } from "../../../src/lines/common-lines";
import { runPython } from "../../support/processes";

const isInstalled = fs.existsSync(path.join(CASA_PYTHON, "../../installed-requirements.txt"));

(isInstalled ? test : test.skip)(
  "the built-in lines beyond GBTIDL's catalogue are Splatalogue's within 0.4 km/s",
  () => {
    const lines = commonLines().flatMap(({ formula, freq }) => (freq > 94_000 ? [[formula, freq]] : []));
    const offsetsKmps = runPython(path.join(__dirname, "splatalogue.py"), lines, CASA_PYTHON);
    expect([offsetsKmps.length, lines.filter((_, i) => offsetsKmps[i] > 0.4)]).toEqual([50, []]);
  },
);
