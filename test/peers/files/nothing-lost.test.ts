import path from "node:path";
import { WRITES, foldersAfterKills, keptSpectrum, outcomesOfFullDisks } from "../../support/disk/interrupted-writes";
import { runPython } from "../../support/processes";

const samplesOf = (scan, nchan) =>
  Array.from(keptSpectrum(scan, nchan).data, (value) => (Number.isNaN(value) ? null : value));

test("astropy opens whatever a kill or a full disk leaves of a keep or an nsave", () => {
  const left = WRITES.filter(({ name }) => !name.includes("flag")).flatMap((write) => {
    const folders = [...foldersAfterKills(write), ...outcomesOfFullDisks(write).map(({ folder }) => folder)];
    return folders.map((folder) => ({ file: path.join(folder, "kept.fits"), scansAfter: write.scans }));
  });
  const read = runPython(
    path.join(__dirname, "kept_files.py"),
    left.map(({ file }) => ["with_astropy", file]),
  );
  left.forEach(({ scansAfter }, i) => {
    expect([[1, 2], scansAfter]).toContainEqual(read[i].rows.map(({ scan }) => scan));
    for (const { scan, data } of read[i].rows) expect(data.join()).toBe(samplesOf(scan, data.length).join());
  });
});
