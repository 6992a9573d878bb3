// Small simulated sets that CASA 6.7 wrote through test/peers/measurement-set/layouts.py, and what they were given.
import fs from "node:fs";
import path from "node:path";
import { gunzipSync } from "node:zlib";
import { scratchFolder } from "../support/files";

export const LAYOUTS = ["standard", "big-endian", "incremental", "tiled", "shared-tiles", "tiled-column"];

const archive = gunzipSync(fs.readFileSync(path.join(__dirname, "layouts.gz")));

/** A fresh copy of one set. */
export function unpacked(layout) {
  const folder = scratchFolder();
  let at = archive.indexOf("\n") + 1;
  for (const [name, size] of JSON.parse(archive.toString("utf8", 0, at))) {
    const bytes = archive.subarray(at, (at += size));
    if (!name.startsWith(`${layout}.ms/`)) continue;
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), bytes);
  }
  return path.join(folder, `${layout}.ms`);
}

export function filesOf(set) {
  return fs
    .readdirSync(set, { recursive: true })
    .map((name) => path.join(set, name))
    .filter((file) => fs.statSync(file).isFile())
    .sort();
}

/** Replaces some bytes wherever they occur in a file. Text is taken as Latin-1. */
export function patch(file, from, to) {
  const text = fs.readFileSync(file, "latin1");
  expect(text.includes(from)).toBe(true);
  fs.writeFileSync(file, text.replaceAll(from, to), "latin1");
}

export const sample = (row, hand, channel) => ((row * 37) % 101) + hand / 2 + channel / 64;
export const isFlagged = (row, hand, channel) => (row + 3 * hand + channel) % 11 === 0 || row % 29 === 13;
export const weight = (row, hand) => 1 + ((row + 2 * hand) % 5);
export const channelWeight = (row, hand, channel) => weight(row, hand) + ((row * channel) % 3);

/** Where an antenna points in J2000, some seconds after the middle of the first integration. */
export function trackDeg(seconds, antenna) {
  const offsets = [Math.sin(seconds / 3.1 + antenna), Math.sin(seconds / 13.7 + 2 * antenna)];
  return [83.8 + (25 / 3600) * offsets[0], -5.4 + (25 / 3600) * offsets[1]];
}
