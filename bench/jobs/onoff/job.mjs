import {
  atMost,
  bareRead,
  gbt,
  jobFile,
  python,
  race,
  requireEqualResults,
  slowDown,
  speedUp,
} from "../../harness.mjs";
import { wideObservation } from "../observations.mjs";

export default function* onOff() {
  const file = wideObservation("onoff.fits", { mode: "OnOff" });
  const { ours, bare, dysh } = race(
    {
      ours: gbt(jobFile("all-bands.ts"), file, "getps"),
      bare: bareRead(file),
      dysh: python(jobFile("all_bands.py"), file, "getps"),
    },
    { rounds: 21 },
  );
  requireEqualResults(ours, dysh, 1e-5);
  yield speedUp("`getps`, 800 MB: times faster than dysh", ours, dysh, 30);
  yield slowDown("`getps`, 800 MB: time over a bare read", ours, bare, 2.2);
  yield atMost("`getps`, 800 MB: peak memory, MB", ours.megabytes, 200);
}
