// TiledShapeStMan and TiledColumnStMan: cells of one shape are stacked into a cube, which is stored tile by tile.
import type { ColumnDescription } from "./description";
import { damaged, unsupported } from "./faults";
import { ObjectReader } from "./object-reader";
import { firstAtLeast, product, requireAscending } from "./storage";
import type { CellFinder, ManagerSetting, StorageManager } from "./storage";
import { NUMBER_TYPES } from "./value-types";

/** Its last axis runs over rows. The shape is empty for the cube of the rows that have no cell. */
interface Cube {
  readonly shape: readonly number[];
  readonly tileShape: readonly number[];
  readonly fileNumber: number;
  readonly offset: number;
}

/** For each run of rows that follow one another in a cube: its last row, its cube, and where there that row lies. */
interface Runs {
  readonly lastRows: readonly number[];
  readonly cubes: readonly number[];
  readonly lastPlaces: readonly number[];
}

/** Sizes and offsets take 64 bits in version 2, which is written once they pass 2 GB. */
function sizeReader(reader: ObjectReader, item: string): () => number {
  const version = reader.uint32();
  if (version !== 1 && version !== 2) throw unsupported(reader.file, `version ${version} of ${item}`);
  return () => (version === 1 ? reader.uint32() : reader.int64());
}

function readCube(reader: ObjectReader): Cube {
  const readOffset = sizeReader(reader, "TSMCube");
  reader.skipObject();
  reader.bool();
  reader.uint32();
  const shape = reader.shape();
  const tileShape = reader.shape();
  if (tileShape.length !== shape.length || tileShape.some((length, axis) => length < 1 || shape[axis] < 0))
    throw reader.damaged("its tiles do not fit its data");
  return { shape, tileShape, fileNumber: reader.int32(), offset: readOffset() };
}

function readCubes(reader: ObjectReader, littleEndian: boolean) {
  // Big-endian tables are written in version 1, which lacks the flag for byte order.
  return reader.object("TiledStMan", [littleEndian ? 2 : 1], () => {
    if (littleEndian) reader.bool();
    reader.uint32();
    const rowCount = reader.uint32();
    reader.list(() => reader.int32());
    reader.string();
    reader.skip(8);
    reader.list(() => {
      if (!reader.bool()) return;
      const readLength = sizeReader(reader, "TSMFile");
      reader.uint32();
      readLength();
    });
    return { rowCount, cubes: reader.list(() => readCube(reader)) };
  });
}

const elementBytes = ({ type }: ColumnDescription) => NUMBER_TYPES.get(type)?.bytes ?? NaN;

export class TiledManager implements StorageManager {
  readonly rowCount: number;
  private readonly cubes: readonly Cube[];
  private readonly runs: Runs;

  constructor(private readonly setting: ManagerSetting) {
    const file = setting.file();
    const reader = new ObjectReader(file.path, file.bytes(0, file.size));
    const { rowCount, cubes, runs } = reader.topLevelObject(setting.type, [1], () => {
      const isOneCube = setting.type === "TiledColumnStMan";
      if (isOneCube) reader.shape();
      const stored = readCubes(reader, setting.littleEndian);
      const last = [stored.rowCount - 1];
      if (isOneCube) return { ...stored, runs: { lastRows: last, cubes: [0], lastPlaces: last } };
      reader.shape();
      reader.uint32();
      return { ...stored, runs: { lastRows: reader.block(), cubes: reader.block(), lastPlaces: reader.block() } };
    });
    requireAscending(file, runs.lastRows);
    this.rowCount = rowCount;
    this.cubes = cubes;
    this.runs = runs;
  }

  cells(column: ColumnDescription): CellFinder {
    const { lastRows, cubes, lastPlaces } = this.runs;
    const finders: (CellFinder | undefined)[] = [];
    return (row) => {
      const run = firstAtLeast(lastRows, row);
      if (run === lastRows.length) return undefined;
      const cellAt = (finders[cubes[run]] ??= this.cellsOfCube(column, this.cubes[cubes[run]]));
      return cellAt(lastPlaces[run] - (lastRows[run] - row));
    };
  }

  texts({ name }: ColumnDescription): never {
    throw damaged(this.setting.file().path, `the strings of ${name} cannot lie in tiles`);
  }

  /** Finds a cell by its place on the cube's last axis. */
  private cellsOfCube(column: ColumnDescription, cube: Cube | undefined): CellFinder {
    const misplaced = () => damaged(this.setting.file().path, `a row of ${column.name} lies outside its data`);
    if (!cube) throw misplaced();
    if (cube.shape.length === 0) return () => undefined;
    const file = this.setting.file(`_TSM${cube.fileNumber}`);
    const shape = cube.shape.slice(0, -1);
    const tileShape = cube.tileShape.slice(0, -1);
    const rowCount = cube.shape[shape.length];
    const rowsPerTile = cube.tileShape[shape.length];
    const elementsPerRow = product(tileShape);
    const { offset, tileBytes } = this.placeInTile(column, elementsPerRow * rowsPerTile);
    const layerBytes = tileBytes * product(shape.map((length, axis) => Math.ceil(length / tileShape[axis])));
    return (place) => {
      if (!(place >= 0 && place < rowCount)) throw misplaced();
      const position = cube.offset + Math.floor(place / rowsPerTile) * layerBytes + offset;
      return { file, shape, tileShape, position, tileBytes, skipped: (place % rowsPerTile) * elementsPerRow };
    };
  }

  /** Columns that share a manager share each tile. The widest type comes first, and among equals the later column. */
  private placeInTile(column: ColumnDescription, elementCount: number) {
    const ordered = this.setting.columns.toReversed().sort((a, b) => elementBytes(b) - elementBytes(a));
    const bytesOf = (columns: readonly ColumnDescription[]) =>
      columns.reduce((sum, each) => sum + Math.ceil(elementCount * (elementBytes(each) || 1 / 8)), 0);
    return { offset: bytesOf(ordered.slice(0, ordered.indexOf(column))), tileBytes: bytesOf(ordered) };
  }
}
