import {
  FRAMES,
  Spectrum,
  VELOCITY_DEFINITIONS,
  WRITE_FORMATS,
  X_UNITS,
  bufferNumber,
  bufferOrContainer,
  choice,
  defineCommand,
  filePath,
  integer,
  text,
  toggle,
} from "../../src/index";
import { decimal, tableColumn } from "../parts/table-options";

export const write_spectrum = defineCommand({
  name: "write_spectrum",
  summary: "Write a spectrum to a file of its own: SDFITS, a FITS image, CSV, ECSV, IPAC, VOTable or plain text.",
  details:
    "A text file has two columns, x and flux; all but CSV also hold the header and history. x is the stored axis " +
    "in Hz unless unit, frame or veldef is given; frame and veldef then default to the spectrum's own. " +
    "format='image' writes a FITS image of one axis, which specutils reads.",
  args: {
    file: filePath({ help: "The file to write." }),
    dc: bufferOrContainer({ default: 0, help: "The buffer or container to write." }),
  },
  options: {
    format: choice(WRITE_FORMATS, { help: "By default the one that the extension names." }),
    unit: choice(X_UNITS, { help: "The unit of the x column." }),
    frame: choice(FRAMES, { help: "The frame of the x column." }),
    veldef: choice(VELOCITY_DEFINITIONS, { help: "The velocity definition of the x column." }),
    overwrite: toggle({ help: "Replace the file if it exists." }),
  },
  examples: [
    "write_spectrum, 'galaxy.ecsv'",
    "write_spectrum, 'galaxy.csv', unit='km/s', /overwrite",
    "write_spectrum, 'galaxy-1d.fits', format='image', frame='LSR'",
  ],
  run(workspace, { file, dc, ...options }) {
    workspace.requireLineMode("write_spectrum");
    workspace.output.requireNotInput(file);
    workspace.buffer(dc).write(file, { ...options, reporter: workspace.console });
  },
});

export const read_spectrum = defineCommand({
  name: "read_spectrum",
  summary: "Read a spectrum from FITS of any kind, CSV, ECSV, plain text or a journal's table.",
  details:
    "FITS may be SDFITS, an image with a spectral axis (as from CLASS, SALSA or CASA), or a table of x and y. " +
    "The separator, the columns and the decimal mark of a text file are found from its contents, and the columns taken " +
    "are named. An axis whose frame is not stated is labelled UNKNOWN, and cannot be converted to another frame.",
  args: { file: filePath({ help: "The file to read." }) },
  options: {
    buffer: bufferNumber({ default: 0, help: "The buffer to fill." }),
    record: integer({ min: 0, help: "Which spectrum of a file that holds several; 0 by default." }),
    xcolumn: tableColumn("frequencies, velocities or channels"),
    ycolumn: tableColumn("samples"),
    unit: choice(X_UNITS, { help: "The unit of the x column, if the file does not say." }),
    frame: choice(FRAMES, { help: "The frame that the x column is in, if the file does not say." }),
    veldef: choice(VELOCITY_DEFINITIONS, { help: "The definition of its velocities, if the file does not say." }),
    decimal,
    restfreq: text({ help: "The rest frequency, such as '1420.4058MHz', if the file has none." }),
  },
  examples: [
    "read_spectrum, 'galaxy.ecsv'",
    "read_spectrum, 'gbtidl.ascii', restfreq='1420.4058MHz', buffer=1",
    "read_spectrum, 'table.csv', ycolumn='XX', frame='LSR'",
  ],
  run(workspace, { file, buffer, ...options }) {
    workspace.requireLineMode("read_spectrum");
    workspace.setBuffer(buffer, Spectrum.read(file, { ...options, reporter: workspace.console }));
  },
});
