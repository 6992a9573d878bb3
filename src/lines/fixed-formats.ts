// The catalogues whose columns are known without titles: GBTIDL's, and the .cat files of JPL and CDMS.
import { LIGHT_SPEED_MPS } from "../sky/doppler";
import { KELVIN_PER_MHZ, catalogueLine } from "./catalogue";
import { isFrequency, plainText, type LineFormat } from "./line-format";

export const MHZ_PER_WAVENUMBER = LIGHT_SPEED_MPS / 1e4;

export const GBTIDL_FORMAT: LineFormat = {
  separator: ":",
  numberColumns: [0, 1, 6],
  split(text) {
    const cells = text.split(":");
    return cells.length === 9 ? cells.map((cell) => cell.trim()) : undefined;
  },
  read(cells, numberIn) {
    const [freq, freqerr, upperstatee] = [0, 1, 6].map((i) => numberIn(cells[i]));
    if (!isFrequency(freq)) return undefined;
    const [formula, name, qnums, obsastint, obsintref, linefreqref] = [2, 3, 4, 5, 7, 8].map((i) =>
      plainText(cells[i]),
    );
    return { freq, freqerr, formula, name, qnums, obsastint, upperstatee, obsintref, linefreqref };
  },
};

/**
 * Where each field starts: frequency, error, intensity, degrees of freedom, lower energy (cm⁻¹), degeneracy, species
 * tag, format, and the two states' quantum numbers. CDMS's searches add the species' name.
 */
const PICKETT_STARTS = [0, 13, 21, 29, 31, 41, 44, 51, 55, 67, 79];

/** `fileName` names the species where the rows do not. */
export function pickettFormat(fileName: string): LineFormat {
  return {
    separator: "",
    numberColumns: [0, 1, 2, 4],
    split: (text) => PICKETT_STARTS.map((start, i) => text.slice(start, PICKETT_STARTS[i + 1]).trim()),
    read(cells, numberIn) {
      const [value, error, intensity, lowerWavenumber, tag] = [0, 1, 2, 4, 6].map((i) => numberIn(cells[i]));
      const [upper, lower, species] = cells.slice(8);
      if (!isFrequency(value) || Number.isNaN(error + intensity + lowerWavenumber) || !Number.isInteger(tag))
        return undefined;
      // A negative error marks a line given in cm⁻¹.
      const unitMHz = error < 0 ? MHZ_PER_WAVENUMBER : 1;
      return catalogueLine({
        freq: value * unitMHz,
        freqerr: Math.abs(error) * unitMHz,
        formula: plainText(species) || (/^c?\d+$/.test(fileName) ? String(Math.abs(tag)) : fileName),
        name: `tag ${Math.abs(tag)}`,
        qnums: plainText(`${upper} - ${lower}`),
        upperstatee: KELVIN_PER_MHZ * (lowerWavenumber * MHZ_PER_WAVENUMBER + value * unitMHz),
      });
    },
  };
}
