import fs from "node:fs";
import path from "node:path";
import { UserError } from "../../support/user-error";
import type { SkyGrid } from "./sky-grid";

const MAX_PIXELS = 8192 ** 2;
const MAX_PLANES = 2 ** 24;
/** An automatic size above both of these means that the rows do not form one map. */
const SUSPECT_PIXELS = 2 ** 20;
const SUSPECT_PIXELS_PER_ROW = 1000;

function describeBytes(bytes: number): string {
  const power = Math.min(4, Math.max(1, Math.floor(Math.log10(bytes) / 3)));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${" kMGT"[power]}B`;
}

/** Refuses at once a cube that no one can have meant, or that the disk cannot hold. */
export function requireSaneSize(
  sky: SkyGrid,
  planeCount: number,
  rowCount: number,
  sizeIsAutomatic: boolean,
  outfile: string,
): void {
  const [nx, ny] = sky.size;
  const bytes = 8 * nx * ny * planeCount;
  const { bavail, bsize } = fs.statfsSync(path.dirname(outfile));
  const isSparse = sizeIsAutomatic && nx * ny > Math.max(SUSPECT_PIXELS, SUSPECT_PIXELS_PER_ROW * rowCount);
  const isAbsurd = isSparse || !(nx * ny <= MAX_PIXELS) || !(planeCount <= MAX_PLANES);
  if (!isAbsurd && bytes <= bavail * bsize) return;

  const size = `${nx} x ${ny} pixels x ${planeCount} channels, ${describeBytes(bytes)} with its weights`;
  const [widthDeg, cellArcsec] = [Math.max(nx * sky.cellDeg[0], ny * sky.cellDeg[1]), 3600 * sky.cellDeg[0]].map(
    (value) => Number(value.toPrecision(3)),
  );
  const causes =
    planeCount > nx * ny
      ? "Check the unit of width, and choose one spw or a range of channels."
      : sizeIsAutomatic
        ? `It spans ${widthDeg} degrees in cells of ${cellArcsec} arcsec: check the unit of cell and phasecenter, or leave out far-off scans with field or scan.`
        : "Check imsize, which counts pixels, or leave it out.";
  throw new UserError(
    `The cube would be ${size}${isAbsurd ? `, for ${rowCount} spectra` : `, and the disk has ${describeBytes(bavail * bsize)} free`}.`,
    causes,
  );
}
