import { Continuum } from "../../../src/spectrum/continuum";
import { gaussian, samples, spectrumOf } from "../../support/analysis";
import { assertClose, assertUserError } from "../../support/assertions";
import { createSession } from "../../support/session";

/** A source crossed at sample 60, on a drifting level, with the azimuth a tenth of the sample number. */
function crossing() {
  const session = createSession();
  const scan = session.procs.data_new(
    samples(120, (i) => 5 + i / 50 + gaussian(2, 60, 10)(i)),
    { continuum: true },
  );
  scan.series.azimuth.value = Float64Array.from(samples(120, (i) => i / 10));
  session.procs.set_data_container(spectrumOf([1, 2, 3]));
  session.procs.cont();
  session.procs.set_data_container(scan);
  return session;
}

test("baselines, Gaussians and moments work on the continuum buffers, against sample number", () => {
  const { g, procs } = crossing();
  procs.nregion([0, 25, 95, 119]);
  procs.baseline({ nfit: 1 });
  procs.gregion([30, 90]);
  procs.ngauss(1);
  procs.gparamvalues(0, [1, 57, 15]);
  assertClose(procs.gauss().fit[0], [2, 60, 10], 1e-4);
  assertClose(procs.gmoment(30, 90).moments[1], 60, 1e-4);
  assertClose(g.s[0].data, [1, 2, 3], 0);
});

test("decimate and invert carry the positions along", () => {
  const { g, procs } = crossing();
  procs.decimate(40, { startat: 10 });
  procs.invert();
  assertClose(g.c[0].series.azimuth.value, [9, 5, 1], 1e-12);
});

test.each([
  { name: "boxcar", args: [5] },
  { name: "hanning", args: [] },
  { name: "gsmooth", args: [5] },
  { name: "mediansub", args: [31] },
  { name: "gconvol", args: [[0.25, 0.25]] },
  { name: "clip", args: [0, 7] },
  { name: "scale", args: [0.5] },
  { name: "powspec", args: [] },
  { name: "gfft", args: [] },
])("$name lowers the peak of the continuum buffer, and leaves the spectra", ({ name, args }) => {
  const { g, procs } = crossing();
  procs[name](...args);
  expect(g.c[0]).toBeInstanceOf(Continuum);
  expect(g.c[0].data[60]).toBeLessThan(8.19);
  assertClose(g.s[0].data, [1, 2, 3], 0);
});

test.each([["stats"], ["gmeasure", 1, 0.5], ["replace", 1], ["resample", 2], ["gshift", 1], ["vshift"]])(
  "%s is for spectra only",
  (name, ...args) => {
    assertUserError(() => crossing().procs[name](...args), new RegExp(`${name}.*line`));
  },
);

test("a container of the other mode needs /ignore_line, and move leaves an empty continuum", () => {
  const { g, procs } = crossing();
  assertUserError(() => procs.set_data_container(spectrumOf([4])), /ignore_line/);
  procs.set_data_container(spectrumOf([4]), { ignore_line: true });
  procs.move(0, 1);
  expect([g.s[0].nchan, g.c[0].nchan, g.c[0].isContinuum, g.c[1].nchan]).toEqual([1, 0, true, 120]);
});
