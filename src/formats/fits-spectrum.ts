// Finds the spectra in a FITS file that is not SDFITS: its images, or else its first table of x and y.
import { openBytes, type ByteSource } from "../fits/byte-source";
import { listHdus, type Hdu } from "../fits/hdu-list";
import { isBinaryTable } from "../fits/table-columns";
import { requireRecord } from "../sdfits/read/record-set";
import { NoSpectrumError } from "../spectrum/methods/files";
import type { Spectrum } from "../spectrum/spectrum";
import { withCleanup } from "../support/cleanup";
import { namesAxis } from "./column-choice";
import { headerOfKeywords, type Keywords } from "./fits-keywords";
import { asciiTableSpectra, binaryTableSpectra } from "./fits-table";
import { imageRowCount, imageSpectrum } from "./image-spectrum";
import { spectrumOfTable, type TableOptions } from "./table-spectrum";

/** Extensions that describe a spectrum, and are none. */
const AUXILIARY_EXTENSION = /^(ERR|UNCERT|SIGMA|NOISE|RMS|I?VAR|MASK|FLAG|DQ|QUAL|WEIGHT)/i;

interface Spectra {
  readonly count: number;
  read(index: number): Spectrum;
}

/** `record` counts through the rows of all images, or through the rows of a table whose cells are arrays. */
export function readFitsSpectrum(file: string, record: number | undefined, options: TableOptions): Spectrum {
  const source = openBytes(file);
  return withCleanup(
    () => source.close(),
    () => {
      const found = findSpectra(file, source, options);
      const recordCount = found.reduce((sum, { count }) => sum + count, 0);
      let rest = record ?? 0;
      requireRecord({ path: file, recordCount }, rest);
      let at = 0;
      while (rest >= found[at].count) rest -= found[at++].count;
      const spectrum = found[at].read(rest);
      if (record === undefined && recordCount > 1)
        options.reporter.warn(`${file} holds ${recordCount} spectra; record 0 is taken.`);
      return spectrum;
    },
  );
}

function findSpectra(file: string, source: ByteSource, options: TableOptions): Spectra[] {
  const { hdus } = listHdus(source);
  const keywordsOf = ({ header }: Hdu): Keywords => ({ ...hdus[0].header.values(), ...header.values() });
  const images = hdus
    .filter(({ index, header }) => index === 0 || header.text("XTENSION") === "IMAGE")
    .filter(({ header }) => !AUXILIARY_EXTENSION.test(header.text("EXTNAME") ?? ""))
    .map((hdu) => ({
      count: imageRowCount(file, hdu),
      read: (row: number) => imageSpectrum(file, source, { hdu, row, keywords: keywordsOf(hdu) }, options),
    }))
    .filter(({ count }) => count > 0);
  if (images.length > 0 && options.xcolumn === undefined && options.ycolumn === undefined) return images;

  for (const hdu of hdus) {
    const isText = hdu.header.text("XTENSION") === "TABLE";
    if (!isText && !isBinaryTable(hdu)) continue;
    const spectra = (isText ? asciiTableSpectra : binaryTableSpectra)(file, source, hdu);
    const isDirected = options.xcolumn !== undefined || options.unit !== undefined;
    if (!spectra || !(isDirected || spectra.read(0).table.columns.some(namesAxis))) continue;
    const read = (index: number) => {
      const { table, keywords: ofRow } = spectra.read(index);
      const keywords = { ...keywordsOf(hdu), ...ofRow };
      return spectrumOfTable(table, { header: headerOfKeywords(keywords), keywords }, options);
    };
    return [{ count: spectra.count, read }];
  }
  throw new NoSpectrumError(
    `${file} holds no spectrum: it has no ${images.length > 0 ? "" : "image with a spectral axis, and no "}table with a column of frequencies or velocities.`,
    images.length > 0
      ? "Leave out xcolumn and ycolumn to read its image."
      : "If a table has one, name it with xcolumn=.",
  );
}
