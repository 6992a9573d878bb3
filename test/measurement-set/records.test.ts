import fs from "node:fs";
import path from "node:path";
import { skyTrack } from "../../src/measurement-set/records/sky-track";
import { openRecords } from "../../src/sdfits/read/open-records";
import { assertClose } from "../support/assertions";
import { scratchFolder } from "../support/files";
import { runGbt } from "../support/processes";
import { createSession } from "../support/session";
import { LAYOUTS, filesOf, isFlagged, sample, trackDeg, unpacked } from "./layouts";

const ARCSEC = 1 / 3600;

/** The largest distance along either axis from the true track, over the records that have a position. */
function pointingError(source, lagSeconds) {
  const errors = Array.from(source.numbers("index"), (record) => {
    const seconds = Math.round((source.value("mjd", record) - source.value("mjd", 0)) * 86_400);
    const [longitudeDeg, latitudeDeg] = trackDeg(seconds + lagSeconds, source.value("feed_num", record));
    const found = source.header(record);
    return Math.max(Math.abs(found.longitude_axis - longitudeDeg), Math.abs(found.latitude_axis - latitudeDeg));
  });
  expect(errors.filter(Number.isFinite).length).toBeGreaterThan(400);
  return Math.max(...errors.filter(Number.isFinite));
}

test.each(LAYOUTS)("every spectrum and flag of the %s layout is what CASA was given", (layout) => {
  const source = openRecords(unpacked(layout));
  // Two antennas, for 120 s with two polarizations, 30 s with one and 10 s with four.
  expect(source.recordCount).toBe(layout === "tiled-column" ? 480 : 620);
  // This layout has CORRECTED_DATA, which holds twice DATA.
  const scale = layout === "shared-tiles" ? 2 : 1;
  for (let record = 0; record < source.recordCount; record++) {
    const { data, if_number, polarization_num: hand } = source.readSpectrum(record);
    const row = source.numbers("row")[record];
    const expected = Float32Array.from({ length: [12, 7, 5][if_number] }, (_, channel) =>
      isFlagged(row, hand, channel) ? NaN : scale * sample(row, hand, channel),
    );
    expect(data.join()).toBe(expected.join());
  }
  expect(source.readSpectrum(0, { skipflag: true }).data[0]).toBe(0);
});

test("a header holds what the subtables say", () => {
  const source = openRecords(unpacked("standard"));
  expect(source.header(619)).toMatchObject({
    source: "ORION",
    telescope: "ALMA",
    sampler_name: "PM02",
    feed_num: 1,
    if_number: 2,
    polarization: "YY",
    polarization_num: 3,
    scan_number: 5,
    integration: 9,
    units: "K",
    procscan: "ON",
    exposure: 1,
    tsys: 1,
    date: "2020-02-10",
    timestamp: "2020_02_10_00:01:30",
    reference_frequency: 232e9,
    reference_channel: 0,
    frequency_interval: 1e6,
    center_frequency: 232.002e9,
    frequency_type: "TOPO",
    coordinate_mode: "RADEC",
  });
  const { utc, target_longitude, target_latitude, site_location } = source.header(619);
  assertClose(utc, 99, 1e-4);
  assertClose([target_longitude, target_latitude], [83.8, -5.4], 1e-9);
  assertClose(site_location.slice(0, 2), [-67.7549, -23.0229], 1e-3);
});

describe("positions", () => {
  // Every pointing is stamped 0.05 s after an integration's middle.
  test("a pointing that is no longer than the integration is taken as it is", () => {
    expect(pointingError(openRecords(unpacked("standard")), 0.05)).toBeLessThan(1e-10);
  });

  test("pointings 3 s apart are joined by a spline, where straight lines would be 2.9″ off", () => {
    expect(pointingError(openRecords(unpacked("big-endian")), 0)).toBeLessThan(1 * ARCSEC);
  });

  test("azimuth and elevation become J2000, less 0.05 s of the Earth's turning", () => {
    const source = openRecords(unpacked("tiled-column"));
    const [longitudeDeg, latitudeDeg] = trackDeg(0.05, 0);
    const { longitude_axis, latitude_axis } = source.header(0);
    assertClose([longitude_axis, latitude_axis], [longitudeDeg - 0.05 * 15.041 * ARCSEC, latitudeDeg], 0.03 * ARCSEC);
  });

  test("in a gap, a spectrum has a position only if a pointing comes within half an integration", () => {
    // The pointings of 0.25 s end at 20.05 or 20.3 s, and start again at 31.8 s.
    const source = openRecords(unpacked("incremental"));
    const lost = source.numbers("index").filter((record) => Number.isNaN(source.value("longitude_axis", record)));
    const integrations = [...new Set(lost.map((record) => source.value("integration", record)))];
    expect(integrations).toEqual([21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31]);
  });

  test("a track of three points is straight, crosses longitude 0, and passes over a blank", () => {
    const longitudesDeg = [359, NaN, 1, 5];
    const track = skyTrack(Float64Array.of(0, 1, 2, 4), (i) => ({ longitudeDeg: longitudesDeg[i], latitudeDeg: i }));
    expect([1, 3].map(track)).toEqual([
      { longitudeDeg: 360, latitudeDeg: 1 },
      { longitudeDeg: 363, latitudeDeg: 2.5 },
    ]);
  });
});

describe("commands", () => {
  test("summary, list, getchunk, flag and keep work, and leave the set as it was", () => {
    const set = unpacked("tiled");
    const contents = () => filesOf(set).map((file) => [file, fs.readFileSync(file, "base64")]);
    const before = contents();
    const kept = path.join(scratchFolder(), "kept.fits");
    const { procs, workspace } = createSession();
    procs.filein(`${set}/`);
    expect(procs.summary().map((row) => [row.scan, row.source, row.integrationCount, row.feedCount])).toEqual([
      [1, "ORION", 60, 2],
      [2, "ORION", 30, 2],
      [3, "SKY", 10, 2],
      [4, "SKY", 50, 2],
      [5, "ORION", 10, 2],
    ]);
    expect(procs.getchunk({ scan: 3, fdnum: 1, plnum: 0 })).toHaveLength(10);
    procs.flag(1, { bchan: 2, echan: 3 });
    expect(fs.existsSync(`${set}.flag`)).toBe(true);
    procs.getrec(3);
    procs.fileout(kept);
    procs.keep();
    const copy = openRecords(kept).readSpectrum(0);
    const blanks = [2, 3, 7];
    expect([...copy.data]).toEqual([...copy.data.keys()].map((c) => (blanks.includes(c) ? NaN : sample(1, 1, c))));
    expect(copy).toMatchObject({ polarization: "YY", feed_num: 1, longitude_axis: workspace.current.longitude_axis });
    expect(() => procs.sdimaging({ outfile: path.join(set, "cube.fits"), spw: "0" })).toThrow(/inside a CASA table/);
    expect(contents()).toEqual(before);
  });

  test("gbt X.ms opens the set", () => {
    const { status, stdout } = runGbt([unpacked("standard"), "-e", "list, 0, 1"], {
      env: { GBT_HOME: scratchFolder() },
    });
    expect(status).toBe(0);
    expect(stdout).toMatch(/1 +ORION +1 +Unknown +YY/);
  });

  test("a set that changes on disk is opened again", () => {
    const set = unpacked("standard");
    const { procs, warnings } = createSession();
    procs.filein(set);
    fs.rmSync(set, { recursive: true });
    fs.renameSync(unpacked("tiled-column"), set);
    expect(procs.summary()).toHaveLength(3);
    expect(warnings.join()).toMatch(/has changed on disk/);
  });
});
