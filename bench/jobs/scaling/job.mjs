import { atMost, bareRead, forgetRows, gbt, jobFile, race, requireEqualResults, slowDown } from "../../harness.mjs";
import { wideObservation } from "../observations.mjs";

export default function* scaling() {
  const getps = (file) => gbt(jobFile("all-bands.ts"), file, "getps");
  const file = wideObservation("onoff-8GB.fits", { mode: "OnOff", integrations: 1510 });
  const { bare, small, large, again, oneThread } = race(
    {
      bare: bareRead(file),
      small: getps(wideObservation("onoff.fits", { mode: "OnOff" })),
      large: getps(file),
      again: getps(file),
      oneThread: ["env", "GBT_THREADS=1", ...getps(file)],
    },
    { before: (name) => name !== "again" && forgetRows(), remembersRows: true, rounds: 3 },
  );
  requireEqualResults(large, oneThread, 0);
  yield slowDown("`getps`, 8 GB: time over a bare read", large, bare, 1.4);
  yield slowDown("`getps`, 8 GB opened before: time over a bare read", again, bare, 1.4);
  yield slowDown("`getps`, 8 GB: time over that on one thread", large, oneThread, 1);
  yield slowDown("`getps`, 8 GB: time over 800 MB", large, small, 12);
  yield atMost("`getps`, 8 GB: memory over 800 MB", large.megabytes / small.megabytes, 1.5);
}
