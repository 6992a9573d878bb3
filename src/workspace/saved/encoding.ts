// Workspace values as JSON. Whatever JSON lacks is an object with a "$" tag; decoding makes only the listed classes.
import { WorkingSet, type SetReference } from "../../sdfits/select/working-set";
import { Accumulator } from "../../spectrum/averaging/accumulator";
import { Container } from "../../spectrum/container";
import { Continuum } from "../../spectrum/continuum";
import { gap, type Origin, type RecipeNode } from "../../spectrum/origins/origin";
import { Spectrum } from "../../spectrum/spectrum";
import { NUMBER_TYPES, Pointer, withNumberTypes } from "../../support/guide-types";
import { isPlainObject } from "../../support/plain-object";
import { Sequence } from "../sequence";
import { packTable, unpackTable } from "./packed-table";

type Json = null | boolean | number | string | Json[] | Tagged;
interface Tagged {
  $: string;
  value?: Json | Record<string, Json>;
  types?: object;
  /** Of a container: the place of its node in the list that `encode` fills, and the rest of its origin. */
  origin?: readonly [node: number, slot: string, index: number, seal: number | null];
}

/** What a saved value refers to. */
export interface Revival {
  set(reference: SetReference): WorkingSet;
  /** Left out for a workspace that was saved without recipes. */
  readonly node?: (place: number) => RecipeNode;
}

const MAX_DEPTH = 64;

const ARRAYS = { Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array, Float32Array, Float64Array };

/** Each starts from its defaults, so that a file from before a field existed still opens. */
const CLASSES: Record<string, () => object> = {
  continuum: () => new Continuum(),
  spectrum: () => new Spectrum(),
  accumulator: () => new Accumulator(),
  sequence: () => new Sequence([]),
};

/** A function, a promise, an object that holds itself, or an instance of a class that is not listed. */
export class NotData extends Error {}

/** The recipe node of each container is added to `nodes`. */
export function encode(value: unknown, nodes: RecipeNode[] = [], depth = 0): Json {
  if (depth > MAX_DEPTH) throw new NotData("it is nested too deeply");
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (value === undefined) return { $: "undefined" };
  if (typeof value === "number") return Number.isFinite(value) ? value : { $: "number", value: String(value) };
  const inner = (element: unknown) => encode(element, nodes, depth + 1);
  const fields = (record: object) =>
    Object.fromEntries(Object.entries(record).map(([key, field]) => [key, inner(field)]));
  if (Array.isArray(value)) {
    const packed = packTable(value);
    return packed === undefined ? Array.from(value, inner) : { $: "table", value: packed };
  }
  if (ArrayBuffer.isView(value)) return encodeArray(value);
  if (value instanceof Map || value instanceof Set)
    return { $: value instanceof Map ? "map" : "set", value: inner([...value]) };
  if (value instanceof Pointer) return { $: "pointer", value: inner(value.value) };
  if (value instanceof WorkingSet) return { $: "working set", value: fields(value.reference) };
  if (isPlainObject(value)) return { $: "record", value: fields(value), types: Reflect.get(value, NUMBER_TYPES) };
  const tag = Object.keys(CLASSES).find((name) => Object.getPrototypeOf(value) === prototypeOf(name));
  if (tag === undefined) throw new NotData(`it holds a ${Object(value).constructor?.name ?? typeof value}`);
  const encoded = { $: tag, value: fields(Object(value)) };
  if (!(value instanceof Container && value.origin)) return encoded;
  const { node, slot, index, seal = null } = value.origin;
  return { ...encoded, origin: [nodes.push(node) - 1, slot, index, seal] };
}

const prototypes = new Map<string, unknown>();

function prototypeOf(tag: string): unknown {
  if (!prototypes.has(tag)) prototypes.set(tag, Object.getPrototypeOf(CLASSES[tag]()));
  return prototypes.get(tag);
}

/** Little-endian bytes in base 64, which keeps every bit. */
function encodeArray(array: ArrayBufferView): Json {
  const tag = String(Reflect.get(array, Symbol.toStringTag));
  if (!Object.hasOwn(ARRAYS, tag)) throw new NotData(`it holds a ${tag}`);
  return { $: tag, value: Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString("base64") };
}

/** Throws on anything that `encode` would not have written. */
export function decode(json: unknown, revive: Revival, depth = 0): unknown {
  if (depth > MAX_DEPTH) throw new NotData("it is nested too deeply");
  if (typeof json !== "object" || json === null) return json;
  const inner = (element: unknown) => decode(element, revive, depth + 1);
  if (Array.isArray(json)) return json.map(inner);
  const { $: tag, value, types, origin } = json as Tagged;
  const fields = () =>
    Object.fromEntries(
      Object.entries(value as object).flatMap(([key, field]) => (key === "__proto__" ? [] : [[key, inner(field)]])),
    );
  if (Object.hasOwn(ARRAYS, tag))
    return new ARRAYS[tag as keyof typeof ARRAYS](new Uint8Array(Buffer.from(String(value), "base64")).buffer);
  if (Object.hasOwn(CLASSES, tag)) {
    const instance = Object.assign(CLASSES[tag](), fields());
    if (instance instanceof Container) instance.origin = decodeOrigin(origin, revive);
    return instance;
  }
  switch (tag) {
    case "undefined":
      return undefined;
    case "number":
      return Number(value);
    case "map":
      return new Map(inner(value) as [unknown, unknown][]);
    case "set":
      return new Set(inner(value) as unknown[]);
    case "table":
      return unpackTable(String(value));
    case "pointer":
      return new Pointer(inner(value));
    case "working set":
      return revive.set(fields() as object as SetReference);
    case "record":
      return types ? withNumberTypes(fields(), types) : fields();
    default:
      throw new NotData("it holds a value of an unknown kind");
  }
}

function decodeOrigin(saved: Tagged["origin"], { node }: Revival): Origin | undefined {
  if (!node) return gap("a spectrum was restored from a version 1 saved workspace, which has no recipes");
  if (!saved) return undefined;
  const [place, slot, index, seal] = saved;
  return { node: node(place), slot, index, seal: seal ?? undefined };
}
