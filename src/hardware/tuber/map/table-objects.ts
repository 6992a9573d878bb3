import { defaultReporter } from "../../../support/reporter";
import { UserError } from "../../../support/user-error";
import { MistakeInFile, atLine } from "../../description-file";
import { CRS, IceBoard, IceCrate } from "./boards";
import type { Budget } from "./budget";
import type { HardwareMap } from "./hardware-map";
import type { ReadoutChannel } from "./readout";
import { readTable } from "./table";
import { typedColumns } from "./typed-column";
import { Bolometer, ChannelMapping, Wafer } from "./wafers";

/** A Bolometer for each row, with the other columns as attributes. */
export function readBolometers(file: string, budget: Budget): Bolometer[] {
  const table = readTable(file, "name", budget);
  const names = new Set<string>();
  const bolometers = table.cellsOf("name").map((name, row) => {
    const line = table.lines[row];
    if (!name) throw new MistakeInFile(file, line, "this row has no name.", "Give it one, or begin it with #.");
    if (names.has(name)) throw new MistakeInFile(file, line, `${name} is listed twice.`, "Rename one.");
    if (/^(grand )?totals?:?$/i.test(name)) {
      defaultReporter.warn(`${file}:${line}: '${name}' is read as a bolometer. Begin a row of totals with #.`);
    }
    names.add(name);
    return new Bolometer({ name });
  });
  const attributes = table.columns.filter((name) => name !== "name");
  const taken = attributes.find((column) => column in new Bolometer({ name: column }));
  if (taken) throw new MistakeInFile(file, table.headerLine, `a Bolometer has its own ${taken}.`, "Rename the column.");
  typedColumns(table, attributes).forEach((values, column) =>
    values.forEach((value, row) => (bolometers[row][attributes[column]] = value)),
  );
  return bolometers;
}

/** Joins the detectors and channels that each row names, among the objects that the map has so far. */
export function readChannelMappings(file: string, budget: Budget, map: HardwareMap): ChannelMapping[] {
  const table = readTable(file, "readout_channel", budget);
  const [detector, rival] = table.columns.filter((name) => /^(bolometer|resonator)$/i.test(name));
  if (!detector) {
    throw new MistakeInFile(file, table.headerLine, "there is no column 'bolometer' or 'resonator'.", "Add one.");
  }
  if (rival) {
    const problem = `both '${detector}' and '${rival}' could name the detector.`;
    throw new MistakeInFile(file, table.headerLine, problem, "Rename or remove one of the two columns.");
  }
  const wafers = new Map(
    map
      .query(Wafer)
      .all()
      .map((wafer) => [wafer.name, wafer]),
  );
  const boards = new Map(
    map
      .query(IceBoard)
      .all()
      .map((board) => [board.serial, board]),
  );
  const crates = new Map(
    map
      .query(IceCrate)
      .all()
      .map((crate) => [crate.serial, crate]),
  );

  const findBolometer = (path: string): Bolometer => {
    const [wafer, ...name] = path.split("/");
    const bolometer = wafers.get(wafer)?.bolometer[name.join("/")];
    if (bolometer instanceof Bolometer) return bolometer;
    throw new UserError(
      `'${path}' matches no ${detector}.`,
      "Write WAFER/NAME, of a wafer that stands earlier in the map.",
    );
  };
  const findChannel = (path: string): ReadoutChannel => {
    const [serial, ...steps] = path.split("/");
    const numbers = steps.map((step) => (/^\s*\d+\s*$/.test(step) ? Number(step) : NaN));
    const inCrate = channelOf(crates.get(serial)?.slot[numbers[0]], numbers.slice(1));
    const matches = [channelOf(boards.get(serial), numbers), inCrate].filter((channel) => channel !== undefined);
    if (matches.length === 1) return matches[0];
    const remedy = "Write SERIAL or CRATE/SLOT, then /MEZZANINE/MODULE/CHANNEL (a CRS has no mezzanine).";
    throw new UserError(`'${path}' matches ${matches.length} channels, not one.`, remedy);
  };
  const [detectors, channels] = [detector, "readout_channel"].map(table.cellsOf);
  return table.lines.map((line, row) =>
    atLine(file, line, () => {
      const bolometer = findBolometer(detectors[row]);
      return new ChannelMapping({ bolometer, readout_channel: findChannel(channels[row]) });
    }),
  );
}

function channelOf(board: IceBoard | undefined, numbers: readonly number[]): ReadoutChannel | undefined {
  if (numbers.length !== (board instanceof CRS ? 2 : 3)) return undefined;
  const holder = board instanceof CRS ? board : board?.mezzanine[numbers[0]];
  const [module, channel] = numbers.slice(-2);
  return holder?.module[module]?.channel[channel];
}
