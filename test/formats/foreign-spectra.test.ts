// Real files of other telescopes and programs, against the values that astropy and their own programs give.
import fs from "node:fs";
import path from "node:path";
import { assertClose } from "../support/assertions";
import { SHARED_DATA, copyOfData, describeWithData, hasSharedData } from "../support/files";
import { createSession } from "../support/session";

const cases = hasSharedData
  ? JSON.parse(fs.readFileSync(path.join(SHARED_DATA, "foreign/expected.json"), "utf8"))
  : [{}];

const finiteSum = ({ data }) => data.reduce((sum, sample) => (Number.isFinite(sample) ? sum + sample : sum), 0);

function assertSamples(spectrum, { nchan, sum }) {
  expect(spectrum.nchan).toBe(nchan);
  // The samples are rounded to float32.
  assertClose(finiteSum(spectrum), sum, 1e-6 * Math.abs(sum));
}

function assertAxis(spectrum, expected) {
  assertClose(spectrum.velocity[expected.peak_channel], expected.peak_velocity_kms, expected.velocity_tolerance_kms);
  expect([spectrum.velocity_frame, spectrum.doppler_convention]).toEqual([expected.frame, expected.veldef]);
}

describeWithData("spectra from elsewhere", () => {
  test.each(cases)("read_spectrum reads $file", (expected) => {
    const session = createSession();
    const file = path.join(SHARED_DATA, "foreign", expected.file);
    const keywords = [...expected.keywords.matchAll(/(\w+)='(.*?)'/g)].map(([, name, value]) => [name, value]);
    session.procs.read_spectrum(file, Object.fromEntries(keywords));
    assertSamples(session.g.s[0], expected);
    assertAxis(session.g.s[0], expected);
  });

  test.each(cases)("filein opens $file", (expected) => {
    const session = createSession();
    session.procs.filein(copyOfData(`foreign/${expected.file}`));
    session.procs.getrec(0);
    assertSamples(session.g.s[0], expected);
    if (expected.keywords === "") assertAxis(session.g.s[0], expected);
  });
});
