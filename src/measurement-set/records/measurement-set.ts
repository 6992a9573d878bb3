import { SECONDS_PER_DAY } from "../../sky/time";
import { wrap, type Direction } from "../../sky/vectors";
import { describeIntegers } from "../../support/number-lists";
import { UserError } from "../../support/user-error";
import { shown } from "../tables/faults";
import { keywordText } from "../tables/keywords";
import { Table } from "../tables/table";
import type { TableFiles } from "../tables/table-files";
import { TO_J2000 } from "./casa-frames";
import { tsysFinder, type TsysFinder } from "./conditions";
import { NOWHERE } from "./direction-column";
import type { PointingColumn } from "./pointing-columns";
import { PointingTable, type FramedDirection } from "./pointing-table";
import { SetSamples, type SpectrumPlace } from "./set-samples";
import { readAntennas, readDataDescriptions, readFields, requireRow, sourceLines } from "./subtables";
import type { Antenna, DataDescription, Field, SourceLine } from "./subtables";

/** It stands in for a missing Tsys, as in raw GBT data. */
const PLACEHOLDER_TSYS_K = 1;

function openMainTable(path: string, files: TableFiles): Table {
  const table = new Table(path, files);
  if (table.keywords.has("MS_VERSION")) return table;
  throw new UserError(
    `${path} is a CASA table, but not a MeasurementSet.`,
    "Name the folder of a whole set. To read a CASA image, export it as FITS.",
  );
}

/**
 * A single-dish MeasurementSet. Each polarization of each autocorrelation is one record, in the order of the main
 * table. Methods that take a `row` mean a row of that table. Opening a set reads no spectra.
 */
export class MeasurementSet {
  readonly table: Table;
  readonly samples: SetSamples;
  readonly antennas: readonly Antenna[];
  readonly fields: readonly Field[];
  /** For each record, its row and its place among that row's polarizations. */
  readonly rows: Int32Array;
  readonly hands: Uint8Array;
  private readonly descriptions: Map<number, DataDescription>;
  private readonly columns = new Map<string, Float64Array>();
  private readonly pointingRows: Table;
  private pointing?: PointingTable;
  private intents?: readonly string[];
  private lines?: ReturnType<typeof sourceLines>;
  private tsys?: TsysFinder;
  private observations?: Record<"TELESCOPE_NAME" | "OBSERVER" | "PROJECT", readonly string[]>;

  /** `warn` takes a clause, which the caller completes with the name of the set. */
  constructor(path: string, files: TableFiles, warn: (clause: string) => void) {
    const table = (this.table = openMainTable(path, files));
    this.samples = new SetSamples(table);
    const ownRows = this.autocorrelations(warn);
    const idsIn = (name: string) => {
      const ids = this.numbers(name);
      return new Set(ownRows.map((row) => ids[row]));
    };
    const antennaTable = table.subtable("ANTENNA");
    const fieldTable = table.subtable("FIELD");
    for (const id of idsIn("ANTENNA1")) requireRow(antennaTable, id, "ANTENNA1");
    const fieldIds = Array.from(idsIn("FIELD_ID"), (id) => requireRow(fieldTable, id, "FIELD_ID"));
    this.antennas = readAntennas(antennaTable);
    this.fields = readFields(fieldTable);
    this.descriptions = readDataDescriptions(table, idsIn("DATA_DESC_ID"));
    this.pointingRows = table.subtable("POINTING");

    const recordCount = ownRows.reduce((count, row) => count + this.description(row).polarizations.length, 0);
    this.rows = new Int32Array(recordCount);
    this.hands = new Uint8Array(recordCount);
    let record = 0;
    for (const row of ownRows) {
      for (let hand = 0; hand < this.description(row).polarizations.length; hand++) {
        this.rows[record] = row;
        this.hands[record++] = hand;
      }
    }
    // Spectra whose storage cannot be read are refused now, not at the first command that needs one.
    this.samples.read(this.place(0), 0, new Float32Array(1));
    this.warnOfGaps(fieldIds, warn);
  }

  /** A scalar column of the main table. */
  numbers(name: string): Float64Array {
    let values = this.columns.get(name);
    if (!values) this.columns.set(name, (values = this.table.numbers(name)));
    return values;
  }

  place(record: number): SpectrumPlace {
    const row = this.rows[record];
    return { row, hand: this.hands[record], channelCount: this.description(row).window.channelCount };
  }

  description(row: number): DataDescription {
    return this.descriptions.get(this.numbers("DATA_DESC_ID")[row]) as DataDescription;
  }

  antenna(row: number): Antenna {
    return this.antennas[this.numbers("ANTENNA1")[row]];
  }

  field(row: number): Field {
    return this.fields[this.numbers("FIELD_ID")[row]];
  }

  /** TIME is the middle of an integration, but a header gives its start. */
  startMjd(row: number): number {
    return (this.numbers("TIME")[row] - Math.max(0, this.numbers("INTERVAL")[row]) / 2) / SECONDS_PER_DAY;
  }

  /** OBS_MODE, which is a list with commas. It is empty if the set does not say. */
  intent(row: number): string {
    this.intents ??= this.table.subtable("STATE").texts("OBS_MODE");
    return this.intents[this.numbers("STATE_ID")[row]] ?? "";
  }

  observation(row: number, column: "TELESCOPE_NAME" | "OBSERVER" | "PROJECT"): string {
    if (!this.observations) {
      const table = this.table.subtable("OBSERVATION");
      const TELESCOPE_NAME = table.texts("TELESCOPE_NAME");
      this.observations = { TELESCOPE_NAME, OBSERVER: table.texts("OBSERVER"), PROJECT: table.texts("PROJECT") };
    }
    return this.observations[column][this.numbers("OBSERVATION_ID")[row]] ?? "";
  }

  line(row: number): SourceLine {
    this.lines ??= sourceLines(this.table.optionalSubtable("SOURCE"));
    return this.lines(this.field(row).sourceId, this.description(row).window.id);
  }

  tsysK(row: number, hand: number): number {
    this.tsys ??= tsysFinder(this.table.optionalSubtable("SYSCAL"));
    const windowId = this.description(row).window.id;
    return this.tsys(this.numbers("ANTENNA1")[row], windowId, hand, this.numbers("TIME")[row]) || PLACEHOLDER_TSYS_K;
  }

  /** A column of POINTING at a row's time, in the frame in which it is stored. Undefined if no entry covers that time. */
  storedPointing(row: number, column: PointingColumn): FramedDirection | undefined {
    const find = (this.pointing ??= new PointingTable(this.pointingRows)).finder(column);
    return find(this.numbers("ANTENNA1")[row], this.numbers("TIME")[row], this.numbers("INTERVAL")[row]);
  }

  /** The same in J2000, or NaN. As in CASA, a set with no pointings at all points at its fields. */
  position(row: number, column: PointingColumn = "direction"): Direction {
    if (this.pointingRows.rowCount === 0) return this.fieldPosition(this.field(row), row) ?? NOWHERE;
    const stored = this.storedPointing(row, column);
    return stored ? this.inJ2000(stored, row) : NOWHERE;
  }

  /** A field's direction in J2000 at a row's time. Undefined for a moving body, or a direction that cannot be right. */
  fieldPosition(field: Field, row: number): Direction | undefined {
    const isUsable = !field.followsEphemeris && TO_J2000.has(field.frame) && Math.abs(field.direction.latitudeDeg) <= 90;
    return isUsable ? this.inJ2000(field, row) : undefined;
  }

  private inJ2000({ direction, frame }: FramedDirection, row: number): Direction {
    const convert = TO_J2000.get(frame);
    if (!convert)
      throw new UserError(
        `${this.pointingRows.path} gives directions in the frame ${shown(frame)}, which gbt cannot convert.`,
        `It knows ${[...TO_J2000.keys()].join(", ")}.`,
      );
    const mjd = this.numbers("TIME")[row] / SECONDS_PER_DAY;
    const { longitudeDeg, latitudeDeg } = convert(direction, mjd, this.antenna(row));
    return { longitudeDeg: wrap(longitudeDeg, 360), latitudeDeg };
  }

  private autocorrelations(warn: (clause: string) => void): Int32Array {
    const { path, rowCount } = this.table;
    const first = this.numbers("ANTENNA1");
    const second = this.table.numbers("ANTENNA2");
    const rows = new Int32Array(rowCount).map((_, row) => row).filter((row) => first[row] === second[row]);
    if (rowCount === 0) throw new UserError(`${path} holds no rows.`, "Fetch or write it again.");
    if (rows.length === 0)
      throw new UserError(
        `${path} holds only an interferometer's cross-correlations.`,
        "Name a single-dish MeasurementSet, in which ANTENNA1 equals ANTENNA2.",
      );
    if (rows.length < rowCount)
      warn(`${rowCount - rows.length} of its ${rowCount} rows are cross-correlations of two antennas, and are left out`);
    return rows;
  }

  private warnOfGaps(fieldIds: readonly number[], warn: (clause: string) => void): void {
    if (this.pointingRows.rowCount === 0)
      warn("its POINTING table is empty, so each spectrum is taken to point at its field");
    const timeScale = keywordText(this.table.column("TIME").keywords, "MEASINFO", "Ref") ?? "UTC";
    if (timeScale !== "UTC")
      warn(`its times are ${shown(timeScale)}, and are read as though they were UTC, which moves Az/El pointings by 15″ a second`);
    const uneven = [...this.descriptions.values()].filter(({ window }) => Number.isNaN(window.intervalHz));
    if (uneven.length > 0) {
      const ids = describeIntegers(uneven.map(({ window }) => window.id));
      warn(`the channels of window ${ids} are not evenly spaced, so its spectra have no frequency axis`);
    }
    const moving = fieldIds.filter((id) => this.fields[id].followsEphemeris);
    if (moving.length > 0)
      warn(
        `field ${describeIntegers(moving)} follows an ephemeris table, which gbt cannot read. ` +
          "A map stays fixed on the sky unless ephemsrcname names a planet, the Sun or the Moon",
      );
  }
}
