import { Spectrum } from "../../../src/index";
import { createSession } from "../../support/session";

test("gstatus lists the buffers that hold data, and /full the other settings", () => {
  const { g, procs, takeOutput } = createSession();
  g.s[3] = new Spectrum(new Float32Array(8), { scan_number: 152, source: "NGC2415", units: "Ta" });
  procs.gstatus();
  const brief = takeOutput();
  expect(brief.match(/^Buffer.*/gm)).toEqual([expect.stringMatching(/^Buffer 3 +scan 152, NGC2415, 8 channels, Ta$/)]);
  expect(brief).not.toContain("ap_eff");
  procs.gstatus({ full: true });
  expect(takeOutput()).toMatch(/^!g\.ap_eff +0\.7$/m);
});
