import fs from "node:fs";
import path from "node:path";
import { writeSdfits } from "../../src/sdfits/write/writer";
import { uniformDeviates } from "../../src/simulate/noise";
import { Spectrum } from "../../src/spectrum/spectrum";
import { scratchFolder } from "../support/files";
import { createSession } from "../support/session";

/** A calibrated row of weight 1, on channels of 1 kHz from 1420 MHz. */
export function mapRow(longitudeDeg, latitudeDeg, samples, changes = {}) {
  return new Spectrum(Float32Array.from(samples), {
    units: "Ta",
    source: "FIELD",
    telescope: "NRAO_GBT",
    site_location: [-79.83983, 38.43312, 824.6],
    scan_number: 1,
    polarization: "XX",
    coordinate_mode: "RADEC",
    radesys: "FK5",
    longitude_axis: longitudeDeg,
    latitude_axis: latitudeDeg,
    mjd: 60350.25,
    tsys: 10,
    exposure: 0.1,
    reference_frequency: 1420e6,
    frequency_interval: 1000,
    frequency_resolution: 1000,
    line_rest_frequency: 1420e6,
    velocity_definition: "RADI-OBS",
    ...changes,
  });
}

/** Rows of noise, with unequal weights, strewn over a square of 12 arcmin. */
export function strewnRows(count, channelCount, { longitudeDeg = 10, latitudeDeg = 0, seed = 1 } = {}) {
  const uniform = uniformDeviates(seed);
  return Array.from({ length: count }, () => {
    const [longitude, latitude] = [longitudeDeg + 0.2 * (uniform() - 0.5), latitudeDeg + 0.2 * (uniform() - 0.5)];
    return mapRow((longitude + 360) % 360, latitude, Array.from({ length: channelCount }, uniform), {
      exposure: 0.1 + uniform(),
    });
  });
}

/** A square raster of `size` scans, 3 arcmin apart, of a line at 1420.008 MHz. `change(i)` alters the header of row i. */
export function raster({ size = 7, longitudeDeg = 10, latitudeDeg = 0, peakK = 1, change = () => ({}) } = {}) {
  const offsetDeg = (step) => 0.05 * (step - (size - 1) / 2);
  const samples = Array.from({ length: 16 }, (_, channel) => peakK * Math.exp(-(((channel - 8) / 3) ** 2)));
  return Array.from({ length: size * size }, (_, i) => {
    const scan = Math.floor(i / size);
    const longitude = (longitudeDeg + offsetDeg(i % size) + 360) % 360;
    return mapRow(longitude, latitudeDeg + offsetDeg(scan), samples, { scan_number: scan + 1, ...change(i) });
  });
}

/** Rewrites cards in the first header of a FITS file, as another program might have written them. */
export function withCards(file, cards) {
  const bytes = fs.readFileSync(file);
  const cardAt = (keyword) => {
    for (let at = 0; at < bytes.length; at += 80)
      if (bytes.toString("latin1", at, at + 8).trim() === keyword) return at;
  };
  for (const [keyword, value] of Object.entries(cards)) {
    const text = value === undefined ? "" : `${keyword.padEnd(8)}= ${typeof value === "string" ? `'${value}'` : value}`;
    bytes.write(text.padEnd(80), cardAt(keyword) ?? cardAt("HISTORY"), "latin1");
  }
  const changed = path.join(scratchFolder(), "foreign.fits");
  fs.writeFileSync(changed, bytes);
  return changed;
}

export function fileOf(rows) {
  const file = path.join(scratchFolder(), "rows.fits");
  writeSdfits(file, rows, { style: "keep" });
  return file;
}

/** Reads the first image of a FITS file without the product's reader. */
export function readImage(file) {
  const bytes = fs.readFileSync(file);
  const header = {};
  let offset = 0;
  for (; !bytes.toString("latin1", offset, offset + 4).startsWith("END "); offset += 80) {
    const [, keyword, text, number] =
      /^(\S+) *= +(?:'([^']*?) *'|(\S+))/.exec(bytes.toString("latin1", offset, offset + 80)) ?? [];
    if (keyword) header[keyword] = text ?? Number(number);
  }
  const start = 2880 * Math.ceil((offset + 80) / 2880);
  const length = [1, 2, 3, 4].reduce((product, axis) => product * (header[`NAXIS${axis}`] ?? 1), 1);
  return { header, data: Float32Array.from({ length }, (_, i) => bytes.readFloatBE(start + 4 * i)) };
}

/** Runs sdimaging on rows (or files) and reads back what it wrote. */
export function grid(inputs, options = {}) {
  const session = createSession();
  const outfile = path.join(scratchFolder(), "cube.fits");
  const infiles = inputs[0] instanceof Spectrum ? fileOf(inputs) : inputs;
  const result = session.procs.sdimaging({ infiles, outfile, ...options });
  return { ...session, result, outfile, ...readImage(outfile), weights: readImage(`${outfile}.weight`).data };
}

export const ONE_PIXEL = { imsize: 1, cell: "1arcmin", phasecenter: "J2000 10deg 0deg" };
export const SMALL_MAP = { ...ONE_PIXEL, imsize: [15, 10], minweight: 0 };
