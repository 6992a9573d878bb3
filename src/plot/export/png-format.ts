import { deflateSync } from "node:zlib";
import { pixelsOf } from "../paint/surface";
import type { ColourRaster, Raster } from "../raster";

const SIGNATURE = "89504e470d0a1a0a";
/** The signature and the IHDR chunk. */
const HEADER_BYTES = 33;
const INCHES_PER_METRE = 39.3701;

/** Without alpha, which the PDF library could only take in asynchronously. */
export function encodePng(raster: Raster | ColourRaster, blankShade: string): Buffer {
  const pixels = pixelsOf(raster, blankShade, 3);
  const rowBytes = raster.columns * 3;
  // Each row starts with its filter, 0 for none.
  const rows = Buffer.alloc(raster.rows * (rowBytes + 1));
  for (let row = 0; row < raster.rows; row++)
    rows.set(pixels.subarray(row * rowBytes, (row + 1) * rowBytes), row * (rowBytes + 1) + 1);
  const eightBitRgb = Buffer.of(8, 2, 0, 0, 0);
  return Buffer.concat([
    Buffer.from(SIGNATURE, "hex"),
    chunk("IHDR", Buffer.concat([uint32(raster.columns), uint32(raster.rows), eightBitRgb])),
    chunk("IDAT", deflateSync(rows)),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

/** Records who made a PNG, and its resolution, so that LaTeX sets it at the intended size. */
export function describePng(png: Buffer, software: string, dpi: number): Buffer {
  const perMetre = uint32(Math.round(dpi * INCHES_PER_METRE));
  return Buffer.concat([
    png.subarray(0, HEADER_BYTES),
    chunk("pHYs", Buffer.concat([perMetre, perMetre, Buffer.of(1)])),
    chunk("tEXt", Buffer.from(`Software\0${software}`, "latin1")),
    png.subarray(HEADER_BYTES),
  ]);
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type, "latin1"), data]);
  return Buffer.concat([uint32(data.length), body, uint32(crc32(body))]);
}

/** Node's own arrived only in 20.15. */
function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}
