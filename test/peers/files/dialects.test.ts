import path from "node:path";
import { assertClose } from "../../support/assertions";
import { scratchFolder } from "../../support/files";
import { columnOf, openWithWarnings, samplesOf } from "../../support/opened-records";
import { runPython } from "../../support/processes";

const folder = scratchFolder();
let written;
beforeAll(() => (written = runPython(path.join(__dirname, "write-dialects.py"), { folder })));

const atnf = {
  scan_number: 4,
  integration: 1,
  feed: 7,
  feed_num: 6,
  if_number: 1,
  polarization: "YY",
  polarization_num: 1,
  tsys: 33,
  utc: 3605,
  date: "2005-03-01",
  frequency_type: "LSR",
  reference_frequency: 1.66e9,
  line_rest_frequency: 1.4204e9,
  coordinate_mode: "RADEC",
  longitude_axis: 80.5,
  latitude_axis: -69.5,
  target_longitude: 81,
  tambient: 293.15,
  pressure: 98000,
  humidity: 0.5,
};

test.each([
  ["parkes.fits", { ...atnf, units: "Jy" }],
  ["parkes.fits.gz", atnf],
  ["mopra.fits", atnf],
  ["mopra-64.fits", atnf],
  ["cima.fits", { scan_number: 512300123, integration: 2, feed_num: 6, if_number: 1, polarization: "YY", utc: 102 }],
  [
    "bdfits.fits",
    { scan_number: 77, integration: 1, feed_num: 2, longitude_axis: 180, latitude_axis: 20, elevation: 80 },
  ],
  [
    "fast.fits",
    {
      polarization: "YX",
      integration: 1,
      mjd: 59000.75,
      reference_frequency: 1000.004e6,
      reference_channel: 0,
      frequency_interval: 25e4,
    },
  ],
  [
    "skynet.cyb.fits",
    { source: "M31", observer: "student", procedure: "onoff:off", procscan: "OFF", proctype: "SCIENCE", cal_state: 0 },
  ],
  ["class.fits", { frequency_type: "LSR", source_velocity: 9000, exposure: 30, utc: 7200, coordinate_mode: "RADEC" }],
  ["scaled.fits", {}],
  ["double.fits", {}],
])("%s, as astropy writes it, gives its spectra and last header", (name, header) => {
  const { source } = openWithWarnings(path.join(folder, name));
  const expected = written[name].map((spectrum) => spectrum.map((value) => value ?? NaN));
  expect(columnOf(source, "index").map((record) => samplesOf(source, record))).toEqual(expected);
  expect(source.header(source.recordCount - 1)).toMatchObject(header);
});

test("a geocentric site agrees with astropy's geodetic one", () => {
  const { source } = openWithWarnings(path.join(folder, "parkes.fits"));
  assertClose(source.header(0).site_location, [148.2635, -32.9984, 414.8], 1e-6);
});

test("CLASS's offsets become a frequency and a position", () => {
  const header = openWithWarnings(path.join(folder, "class.fits")).source.header(0);
  assertClose(299792458 * (1 - header.reference_frequency / 115.2712e9), 9000, 1e-6);
  assertClose([header.longitude_axis, header.latitude_axis], [83.02, 60], 1e-9);
});
