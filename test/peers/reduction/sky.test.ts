import path from "node:path";
import { GBT_SITE } from "../../../src/sky/beam";
import { fromJ2000, horizonPosition, j2000Position } from "../../../src/sky/coordinates";
import { frameVelocityMps } from "../../../src/sky/frames";
import { bodyTrack } from "../../../src/sky/solar-system";
import { separationDeg } from "../../../src/sky/vectors";
import { emptyHeader } from "../../../src/spectrum/header";
import { assertClose } from "../../support/assertions";
import { runPython } from "../../support/processes";

const CASES = [
  [138.52, 40.11, 59255.33],
  [359.9, -20, 53100.9],
  [266.4, -28.9, 60500.1],
  [45, 85, 57000.5],
];
let answers;
beforeAll(() => (answers = runPython(path.join(__dirname, "sky.py"), { site: GBT_SITE, cases: CASES })));

const direction = ([longitudeDeg, latitudeDeg]) => ({ longitudeDeg, latitudeDeg });
const arcsecApart = (ours, theirs) => 3600 * separationDeg(ours, direction(theirs));

describe.each(CASES.map((values, index) => [...values, index]))("%d, %d at MJD %d", (ra, dec, mjd, index) => {
  const header = (changes = {}) => ({
    ...emptyHeader(),
    coordinate_mode: "RADEC",
    longitude_axis: ra,
    latitude_axis: dec,
    mjd,
    site_location: GBT_SITE,
    ...changes,
  });
  const at = ([longitude_axis, latitude_axis], changes) =>
    j2000Position(header({ longitude_axis, latitude_axis, ...changes }));

  test("fixed systems agree with astropy to 0.05 arcsec, both ways", () => {
    const { GALACTIC, B1950, J1975 } = answers[index];
    const errors = [
      arcsecApart(fromJ2000(direction([ra, dec]), "GALACTIC"), GALACTIC),
      arcsecApart(fromJ2000(direction([ra, dec]), "B1950"), B1950),
      arcsecApart(at(GALACTIC, { coordinate_mode: "GALACTIC" }), [ra, dec]),
      arcsecApart(at(B1950, { equinox: 1950, radesys: "FK4" }), [ra, dec]),
      arcsecApart(at(J1975, { equinox: 1975 }), [ra, dec]),
    ];
    expect(Math.max(...errors)).toBeLessThan(0.05);
  });

  test("horizon positions agree to 0.1 arcsec, both ways", () => {
    const { horizon } = answers[index];
    expect(arcsecApart(horizonPosition(direction([ra, dec]), mjd, GBT_SITE), horizon)).toBeLessThan(0.1);
    expect(arcsecApart(at(horizon, { coordinate_mode: "AZEL" }), [ra, dec])).toBeLessThan(0.1);
  });

  test("the barycentric velocity agrees to what GBTIDL's round Earth of date allows", () => {
    assertClose(frameVelocityMps(header(), "BAR", "TOPO"), answers[index].recessionMps, 3);
  });

  test.each(["Sun", "Moon", "Mars"])(
    "%s stands within 40 arcsec of astropy's place, which includes aberration",
    (body) => {
      expect(arcsecApart(bodyTrack(body, GBT_SITE)(mjd), answers[index].bodies[body.toLowerCase()])).toBeLessThan(40);
    },
  );
});
