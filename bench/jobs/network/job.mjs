import { execFileSync } from "node:child_process";
import path from "node:path";
import {
  DATA,
  atMost,
  forgetRows,
  gbt,
  jobFile,
  race,
  requireEqualResults,
  slowDown,
  speedUp,
} from "../../harness.mjs";
import { wideObservation } from "../observations.mjs";

const ROWS = 6040;
const SMALL_CELL_BYTES = 600;
const SPECTRUM_BYTES = 4 * 32768;

export default function* network() {
  const file = wideObservation("onoff.fits", { mode: "OnOff" });
  const library = path.join(DATA, "slow-reads.so");
  execFileSync("cc", ["-O2", "-shared", "-fPIC", "-o", library, jobFile("network/slow-reads.c"), "-ldl"]);
  const slowly = (command) => ["env", `LD_PRELOAD=${library}`, `SLOW_FILE=${file}`, ...command];
  const rowByRow = (...passes) => [
    process.execPath,
    jobFile("network/row-by-row.cjs"),
    file,
    ...[ROWS, ...passes].map(String),
  ];
  const summary = gbt(jobFile("summary/summary.ts"), file);
  const getps = gbt(jobFile("all-bands.ts"), file, "getps");
  const runs = race(
    {
      localGetps: getps,
      localOpen: summary,
      open: slowly(summary),
      openAgain: slowly(summary),
      getps: slowly(getps),
      openByRow: slowly(rowByRow(SMALL_CELL_BYTES)),
      getpsByRow: slowly(rowByRow(SMALL_CELL_BYTES, SPECTRUM_BYTES)),
    },
    { before: (name) => name !== "openAgain" && forgetRows(), remembersRows: true, rounds: 5 },
  );
  requireEqualResults(runs.openAgain, runs.localOpen, 0);
  requireEqualResults(runs.getps, runs.localGetps, 0);
  yield speedUp(
    "1 ms for each read, open and `summary`: times faster than a read for each row",
    runs.open,
    runs.openByRow,
    10,
  );
  yield speedUp(
    "1 ms for each read, `getps`: times faster than two reads for each row",
    runs.getps,
    runs.getpsByRow,
    8,
  );
  yield atMost("1 ms for each read, `getps`: peak memory, MB", runs.getps.megabytes, 200);
  yield slowDown("1 ms for each read, second opening: time over a local one", runs.openAgain, runs.localOpen, 1.5);
}
