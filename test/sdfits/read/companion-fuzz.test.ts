// The index and flag files beside a keep file, however damaged, never cost a spectrum or a later flag.
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { damagedText, fuzz, unlessRefused } from "../../support/fuzz";
import { folderWithKeptFile, keptSpectrum, sessionKeepingIn } from "../../support/disk/interrupted-writes";

const folder = folderWithKeptFile();
const [fits, index, flags] = ["fits", "index", "flag"].map((extension) => path.join(folder, `kept.${extension}`));
const sound = new Map([fits, index, flags].map((file) => [file, fs.readFileSync(file)]));
const PIECES = ["\n", "\r", "|", "#", "*", ":", ",", "[flags]", "[rows]", "version = 0.0\n", "9".repeat(20), "\0"];

function withDamaged(file, check) {
  const texts = [sound.get(file).toString(), sound.get(file).toString().replace(/ +$/gm, "")];
  return fc.property(damagedText(texts, PIECES), (text) => {
    for (const [name, bytes] of sound) fs.writeFileSync(name, name === file ? text : bytes);
    check(sessionKeepingIn(folder), text);
  });
}

test("after any damage to the index, keep stores its spectrum, and lists it there or warns", () => {
  const property = withDamaged(index, ({ procs, workspace, warnings }, text) => {
    procs.keep(keptSpectrum(3));
    expect([...workspace.output.source.numbers("scan")]).toEqual([1, 2, 3]);
    const after = fs.readFileSync(index, "utf8");
    if (after === text) expect(warnings.join()).toMatch(/^$|is not an index/);
    else expect(after.split("\n").at(-2)).toMatch(/^ {5}2 .* kept\.fits /);
  });
  fuzz(property, 40);
});

test("after any damage to the flag file, a new flag holds or is refused", () => {
  const property = withDamaged(flags, ({ procs, workspace }, text) => {
    const isFlagged = unlessRefused(() => (procs.flag(2, { chans: 7, idstring: "new", keep: true }), true));
    if (isFlagged) expect(workspace.output.source.flaggedChannels(1, { useflag: "new" })).toEqual([[7, 7]]);
    else expect(fs.readFileSync(flags).equals(Buffer.from(text))).toBe(true);
  });
  fuzz(property, 60);
});
