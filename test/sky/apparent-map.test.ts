import path from "node:path";
import { grid } from "../imaging/maps";
import { SHARED_DATA, describeWithData } from "../support/files";

describeWithData("a map taken in apparent coordinates", () => {
  test("peaks at its source's J2000 position, 120°, +30°", () => {
    const { data } = grid([path.join(SHARED_DATA, "../faults/maps/apparent.fits")], {
      phasecenter: "J2000 120deg 30deg",
      imsize: 21,
      cell: "4arcsec",
      gridfunction: "GAUSS",
      gwidth: "15arcsec",
    });
    const peak = data.reduce((best, value, i) => (value > data[best] || Number.isNaN(data[best]) ? i : best), 0);
    expect([peak % 21, Math.floor(peak / 21) % 21]).toEqual([10, 10]);
  });
});
