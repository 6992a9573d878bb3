// How `print` and `string` write values when no format is given.
import { collectionIn, Hash, type Collection } from "./collections";
import { BYTE, COMPLEX, FLOAT, INT, isInteger, LONG, LONG64, UINT, ULONG, ULONG64, type TypeCode } from "./types";
import { Complex, IdlArray, NULL, Reference, Scalar, Structure, type Element, type Value } from "./values";
import { generalText } from "./number-text";

export const LINE_WIDTH = 80;

const WIDTHS: Record<TypeCode, number> = {
  [BYTE]: 4,
  [INT]: 8,
  [UINT]: 8,
  [LONG]: 12,
  [ULONG]: 12,
  [LONG64]: 22,
  [ULONG64]: 22,
};

function numberText(type: TypeCode, value: number): string {
  if (isInteger(type)) return String(value).padStart(WIDTHS[type]);
  return type === FLOAT || type === COMPLEX
    ? generalText(value, 6).padStart(13)
    : generalText(value, 8).replace("Inf", "Infinity").padStart(16);
}

export function defaultText(element: Exclude<Element, Structure>): string {
  if (typeof element === "string") return element;
  if (element instanceof Scalar) return numberText(element.type, element.value);
  if (element instanceof Complex)
    return `(${numberText(element.type, element.re)},${numberText(element.type, element.im)})`;
  if (element instanceof Reference) return element.target ? "<PtrHeapVar>" : "<NullPointer>";
  return element.object === undefined ? "<NullObject>" : "<ObjHeapVar>";
}

/** Lines that wrap between values. */
class Page {
  readonly lines: string[] = [];
  private line = "";
  private readonly unfinished = new Set<Collection>();

  constructor(private readonly width: number) {}

  private add(text: string, gap = ""): void {
    if (this.line !== "" && this.line.length + gap.length + text.length > this.width) this.endLine();
    this.line += this.line === "" ? text : gap + text;
  }

  endLine(): void {
    this.lines.push(this.line);
    this.line = "";
  }

  write(value: Value, inStructure = false): void {
    const collection = inStructure ? undefined : collectionIn(value);
    if (collection) this.writeCollection(collection);
    else if (value instanceof IdlArray) this.writeArray(value, inStructure);
    else if (value instanceof Structure) {
      this.line += "{";
      for (const tag of value.tags) this.write(value.get(tag) ?? NULL, true);
      this.line += "}";
    } else if (value === NULL) this.add("!NULL");
    else
      this.add(
        (inStructure && typeof value === "string" ? " " : "") + defaultText(value as Exclude<Element, Structure>),
      );
  }

  /** An entry to a line. A collection that holds itself is written once. */
  private writeCollection(collection: Collection): void {
    if (this.unfinished.has(collection)) return this.add("<ObjHeapVar>");
    this.unfinished.add(collection);
    collection.entries().forEach(([key, value], i) => {
      if (i > 0) this.endLine();
      if (collection instanceof Hash) {
        this.write(key);
        this.add(": ");
      }
      this.write(value);
    });
    this.unfinished.delete(collection);
  }

  private writeArray(array: IdlArray, inStructure: boolean): void {
    const [columns, rows = 1] = array.dims;
    for (let i = 0; i < array.data.length; i++) {
      const element = array.at(i);
      if (i > 0 && i % columns === 0) this.endLine();
      if (i > 0 && i % (columns * rows) === 0) this.endLine();
      if (typeof element === "string" && !inStructure) this.add(element, " ");
      else this.write(element, inStructure);
    }
  }
}

const isArray = (value: Value | undefined) => value instanceof IdlArray || value instanceof Structure;

/** An array ends its line, and every array but the first starts one. */
export function freeFormatLines(values: readonly Value[], width = LINE_WIDTH): string[] {
  const page = new Page(width);
  const firstArray = values.findIndex(isArray);
  values.forEach((value, i) => {
    if (isArray(values[i - 1]) || (isArray(value) && i > firstArray)) page.endLine();
    page.write(value);
  });
  page.endLine();
  return page.lines;
}
