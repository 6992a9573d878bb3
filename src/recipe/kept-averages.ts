// avgstack and aveset read their records in bulk, and are recorded with the file as their input. If that is a keep file
// whose rows have recipes, the same average can be made from the raw data with accum and ave.
import fs from "node:fs";
import { openRecords } from "../sdfits/read/open-records";
import { requireOwnFile } from "../sdfits/write/own-file";
import { intactOrigin, type Product, type RecipeNode } from "../spectrum/origins/origin";
import { inOrderOfNeed } from "../spectrum/origins/packing";
import { withCleanup } from "../support/cleanup";
import { UserError } from "../support/user-error";
import { numbersIn, type Argument, type CallBody } from "../workspace/recipes/nodes";
import { bodyOf } from "./scene";

/** Averages of kept averages are traced this many levels down. */
const MAX_LEVELS = 3;

const SILENT = { warn: () => undefined, progress: () => undefined };

/** Whether gbt kept spectra in a file. Raw data that GBTIDL copied have the same layout, but no history. */
export function isKeepFile(file: string): boolean {
  try {
    if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
    requireOwnFile(file, "keep");
    const source = openRecords(file, { reporter: SILENT });
    return withCleanup(
      () => source.close(),
      () => [0, source.recordCount - 1].some((record) => source.readSpectrum(record).origin !== undefined),
    );
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}

/** The data node and the record numbers of a command that averages records into an empty sum. */
function averagedRecords({ body, needs }: RecipeNode): { data: RecipeNode; records: readonly number[] } | undefined {
  const { command, given, settings, data = [] } = body as CallBody;
  const numbersAt = (need: number) => numbersIn(bodyOf(needs[need], "numbers").float64);
  if (command === "aveset") {
    const { set } = given.set as Extract<Argument, { set: unknown }>;
    return { data: needs[set[0]], records: numbersAt(set[1]) };
  }
  if (command !== "avgstack" || given.noclear) return undefined;
  const stack = settings?.stack as number[] | { numbers: number };
  return { data: needs[data[0]], records: Array.isArray(stack) ? stack : numbersAt(stack.numbers) };
}

function originsOfRows(file: string, records: readonly number[]): Product[] | undefined {
  const source = openRecords(file, { reporter: SILENT });
  const origins = withCleanup(
    () => source.close(),
    () => records.flatMap((record) => intactOrigin(source.readSpectrum(record)) ?? []),
  );
  return origins.length === records.length ? origins : undefined;
}

function asAccumulation(node: RecipeNode, relocated: (path: string) => string): RecipeNode | undefined {
  const averaged = averagedRecords(node);
  const file = averaged && relocated(bodyOf(averaged.data, "data").path);
  const rows = file && isKeepFile(file) && originsOfRows(file, averaged.records);
  if (!rows) return undefined;
  const { version, given } = bodyOf(node, "call");
  const choices = Object.entries({ byweight: given.byweight ?? given.weights, align: given.align });
  const options = Object.fromEntries(choices.filter(([, choice]) => choice !== undefined));
  const step = (command: string, rest: Pick<CallBody, "given" | "reads" | "writes">, needs: RecipeNode[]) => ({
    body: { kind: "call", command, version, ...rest },
    needs,
  });
  let sum: RecipeNode[] = [];
  for (const { node: row, slot, index } of rows) {
    const dc = { spectrum: [sum.length, slot, index] } as const;
    const reads = { a0: sum.length > 0 ? ([0, "a0", 0] as const) : null };
    sum = [step("accum", { given: { dc, ...options }, reads, writes: { a0: null } }, [...sum, row])];
  }
  return step("ave", { given: {}, reads: { a0: [0, "a0", 0] }, writes: { s0: null, a0: null } }, sum);
}

/** The same product, with such averages made from raw data. It is the very same object if there are none. */
export function withKeptRowsTraced(product: Product, relocated: (path: string) => string): Product {
  let root = product.node;
  for (let level = 0; level < MAX_LEVELS; level++) {
    const replaced = new Map<RecipeNode, RecipeNode>();
    for (const node of inOrderOfNeed([root])) {
      const accumulation = asAccumulation(node, relocated);
      if (accumulation) replaced.set(node, accumulation);
      else if (node.needs.some((need) => replaced.has(need)))
        replaced.set(node, { body: node.body, needs: node.needs.map((need) => replaced.get(need) ?? need) });
    }
    if (replaced.size === 0) break;
    root = replaced.get(root) ?? root;
  }
  return root === product.node ? product : { ...product, node: root };
}
