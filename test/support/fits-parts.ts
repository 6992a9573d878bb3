// Takes a FITS file apart without the product's reader, so that tests can check or edit it as another program would.
import fs from "node:fs";

const BLOCK = 2880;

/** `header`, `data` and `rows` are views of `bytes`. */
export function fitsParts(file) {
  const bytes = fs.readFileSync(file);
  const hdus = [];
  for (let start = 0; start < bytes.length;) {
    let end = start;
    while (bytes.toString("latin1", end, end + 8) !== "END     ") end += 80;
    const dataStart = BLOCK * Math.ceil((end + 80) / BLOCK);
    const header = bytes.subarray(start, dataStart);
    const size = (keyword) => Number(new RegExp(`${keyword} *= +(\\d+)`).exec(header.toString("latin1"))?.[1] ?? 0);
    const width = size("NAXIS1");
    const data = bytes.subarray(dataStart, dataStart + BLOCK * Math.ceil((width * size("NAXIS2")) / BLOCK));
    const rows = Array.from({ length: size("NAXIS2") }, (_, row) => data.subarray(row * width, (row + 1) * width));
    hdus.push({ header, data, rows });
    start = dataStart + data.length;
  }
  return { bytes, hdus };
}

/** Gives `edit` copies of the first table's rows, and stores the rows that it returns in their place. */
export function editRows(file, edit) {
  const { bytes, hdus } = fitsParts(file);
  hdus[1].data.set(Buffer.concat(edit(hdus[1].rows.map((row) => Buffer.from(row)))));
  fs.writeFileSync(file, bytes);
}
