import path from "node:path";
import { withCleanup } from "../../support/cleanup";
import { UserError } from "../../support/user-error";
import { Column } from "./column";
import { readDescription, type ColumnDescription, type TableDescription } from "./description";
import { damaged, shown, unsupported } from "./faults";
import { IncrementalManager } from "./incremental-manager";
import { keywordText, type Keywords } from "./keywords";
import { ObjectReader } from "./object-reader";
import { StandardManager } from "./standard-manager";
import type { ManagerSetting, StorageManager } from "./storage";
import { TableFile, TableFiles, statOf } from "./table-files";
import { TiledManager } from "./tiled-manager";
import { NUMBER_TYPES, STRING } from "./value-types";

const MAX_ROWS = 50_000_000;
/** In table.lock, what comes before is the queue of processes that wait for the table. */
const SYNC_OFFSET = 264;

const MANAGERS = new Map<string, new (setting: ManagerSetting) => StorageManager>([
  ["StandardStMan", StandardManager],
  ["IncrementalStMan", IncrementalManager],
  ["TiledShapeStMan", TiledManager],
  ["TiledColumnStMan", TiledManager],
]);

/** The row count in table.lock. That file is not watched for changes, since CASA writes to it even when only reading. */
function synchronizedRowCount(folder: string): number | undefined {
  const name = path.join(folder, "table.lock");
  if ((statOf(name)?.size ?? 0) <= SYNC_OFFSET) return undefined;
  const file = new TableFile(name);
  const bytes = withCleanup(
    () => file.close(),
    () => file.bytes(SYNC_OFFSET, file.size - SYNC_OFFSET),
  );
  const reader = new ObjectReader(name, bytes);
  return reader.topLevelObject("sync", [1], () => reader.uint32());
}

/** A casacore table, which is a folder. A column's storage is opened when the column is first asked for. */
export class Table {
  readonly rowCount: number;
  readonly keywords: Keywords;
  private readonly description: TableDescription;
  private readonly managers = new Map<number, StorageManager>();

  constructor(
    readonly path: string,
    readonly files = new TableFiles(),
  ) {
    this.description = readDescription(this.file("table.dat"));
    this.keywords = this.description.keywords;
    this.rowCount = synchronizedRowCount(path) ?? this.storedRowCount();
    if (this.rowCount > MAX_ROWS)
      throw new UserError(
        `${path} claims ${this.rowCount} rows, and gbt reads at most ${MAX_ROWS}.`,
        "If the number is true, divide the set with CASA's split.",
      );
  }

  has(name: string): boolean {
    return this.description.columns.some((column) => column.name === name);
  }

  holdsText(name: string): boolean {
    return this.described(name).type === STRING;
  }

  column(name: string): Column {
    const column = this.described(name);
    const numberType = NUMBER_TYPES.get(column.type);
    if (!numberType) throw damaged(this.path, `its column ${name} holds no numbers`);
    const { littleEndian } = this.description;
    const cells = this.rowCount === 0 ? () => undefined : this.checkedManager(column).cells(column);
    return new Column({ ...column, numberType, littleEndian, rowCount: this.rowCount, cells });
  }

  optionalColumn(name: string): Column | undefined {
    return this.has(name) ? this.column(name) : undefined;
  }

  /** The value of a scalar column in every row. */
  numbers(name: string): Float64Array {
    return this.column(name).all();
  }

  texts(name: string): string[] {
    const column = this.described(name);
    if (column.type !== STRING || column.isArray) throw damaged(this.path, `its column ${name} holds no single strings`);
    if (this.rowCount === 0) return [];
    const textOf = this.checkedManager(column).texts(column);
    return Array.from({ length: this.rowCount }, (_, row) => textOf(row));
  }

  /** The subtable that a keyword names. It is looked for only inside this table's folder. */
  optionalSubtable(name: string): Table | undefined {
    const stored = keywordText(this.keywords, name);
    return stored === undefined ? undefined : new Table(path.join(this.path, name), this.files);
  }

  subtable(name: string): Table {
    const subtable = this.optionalSubtable(name);
    if (subtable) return subtable;
    throw damaged(this.path, `it has no ${name} table`);
  }

  private file(name: string): TableFile {
    return this.files.open(path.join(this.path, name));
  }

  private described(name: string): ColumnDescription {
    const column = this.description.columns.find((each) => each.name === name);
    if (column) return column;
    throw damaged(this.path, `it has no column ${name}`);
  }

  /** Without table.lock, only the storage managers know how many rows there are. */
  private storedRowCount(): number {
    const { columns, managers } = this.description;
    const isReadable = ({ manager }: ColumnDescription) =>
      managers.some(({ number, type }) => number === manager && MANAGERS.has(type));
    return columns.length === 0 ? 0 : this.managerOf(columns.find(isReadable) ?? columns[0]).rowCount;
  }

  private checkedManager(column: ColumnDescription): StorageManager {
    const manager = this.managerOf(column);
    if (manager.rowCount === this.rowCount) return manager;
    throw damaged(this.path, `it has ${this.rowCount} rows, but its column ${column.name} has ${manager.rowCount}`);
  }

  private managerOf({ name, manager: number }: ColumnDescription): StorageManager {
    const known = this.managers.get(number);
    if (known) return known;
    const { managers, columns, littleEndian } = this.description;
    const described = managers.find((each) => each.number === number);
    if (!described) throw damaged(this.path, `its column ${shown(name)} has no storage manager`);
    const Manager = MANAGERS.get(described.type);
    if (!Manager) throw unsupported(this.path, `the storage manager ${shown(described.type)} for ${shown(name)}`);
    const manager = new Manager({
      ...described,
      columns: columns.filter((column) => column.manager === number),
      littleEndian,
      file: (ending = "") => this.file(`table.f${number}${ending}`),
    });
    this.managers.set(number, manager);
    return manager;
  }
}
