// The least that a reader with one blocking read for each row must do. Arguments: the file, its number of rows, and
// how many bytes to read of each row in each pass.
const fs = require("node:fs");

const [file, rowCount, ...passes] = process.argv.slice(2);
const descriptor = fs.openSync(file, "r");
const rowBytes = Math.floor(fs.fstatSync(descriptor).size / rowCount);
for (const byteCount of passes.map(Number)) {
  const buffer = Buffer.alloc(byteCount);
  for (let row = 0; row < rowCount; row++) fs.readSync(descriptor, buffer, 0, byteCount, row * rowBytes);
}
