// Scripts are only transpiled, so every public call must check its words and options itself. The calls and their wrong
// forms come from the types: a new option is covered as it is, and a new export fails here until it has a sample call.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { inspect } from "node:util";
import * as library from "../../src/index";
import { isPlainObject } from "../../src/support/plain-object";
import { listenToReports } from "../../src/support/reporter";
import { publicCalls, type Slot } from "./call-shapes";
import { CORE_CALLS, CORE_EXEMPTIONS } from "./core-calls";
import { OUTER_CALLS, OUTER_EXEMPTIONS } from "./outer-calls";
import type { MakeSample } from "./sample-call";

const SAMPLES = { ...CORE_CALLS, ...OUTER_CALLS };
const EXEMPT = Object.keys({ ...CORE_EXEMPTIONS, ...OUTER_EXEMPTIONS });
const NONSENSE = "wibble";
const ODD_NUMBER = 987;
const WORDS_COMPARED = 3;

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "gbt-sweep-"));
const stopListening = listenToReports({ warn() {}, progress() {} });
afterAll(() => {
  stopListening();
  fs.rmSync(folder, { recursive: true, force: true });
});

const isWithin = (slot: string, outer: string) => [".", "["].some((mark) => `${slot}.`.startsWith(outer + mark));

function exempts(exemption: string, names: readonly string[], slot: Slot): boolean {
  const [, call, within] = /^(.*?)(?:\((.*)\))?$/.exec(exemption) ?? [];
  const isNamed = names.some((name) => name === call || name.replace(/\.\w+$/, ".*") === call);
  return isNamed && (within === undefined || isWithin(slot.path, within));
}

const allCalls = publicCalls();
const calls = allCalls.map(({ names, slots }) => ({
  names,
  slots: slots.filter((slot) => !EXEMPT.some((exemption) => exempts(exemption, names, slot))),
}));

/** A copy with one value replaced. Objects and lists on the way to it are made where the sample has none. */
function replaced(holder, [key, ...inner]: Slot["keys"], change: (old) => unknown) {
  const copy = typeof key === "number" ? [...(Array.isArray(holder) ? holder : [])] : { ...objectOrNone(holder) };
  copy[key] = inner.length > 0 ? replaced(copy[key], inner, change) : change(copy[key]);
  return copy;
}

const objectOrNone = (value) => (isPlainObject(value) ? value : {});

/** Everything in a result but its history, which quotes a call as it was typed. */
function fingerprint(value): string {
  const plain = JSON.stringify(value, (key, part) => (key === "history" ? undefined : part));
  return plain ?? inspect(value);
}

function invoke(name: string, self, args) {
  if (name.startsWith("new ")) return new library[name.slice(4)](...args);
  const [owner, method] = name.split(".");
  return method ? (self ?? library[owner])[method](...args) : library[owner](...args);
}

async function attempt(name: string, make: MakeSample, keys?: Slot["keys"], change?: (old) => unknown) {
  for (const entry of fs.readdirSync(folder)) fs.rmSync(path.join(folder, entry), { recursive: true });
  const { self, args, outcome = (value) => value, words, cleanUp } = await make((file) => path.join(folder, file));
  let returned;
  try {
    returned = await invoke(name, self, keys && change ? replaced(args, keys, change) : args);
    const result = await outcome(returned);
    return { words, result: fingerprint(typeof result?.next === "function" ? [...result] : result) };
  } catch (error) {
    return { words, error: error as Error };
  } finally {
    await cleanUp?.(returned);
  }
}

/** The refusal must quote the wrong value, so that a call that fails for some other reason does not pass. */
async function refusalFault(name: string, samples: readonly MakeSample[], slot: Slot, wrong, change = (_) => wrong) {
  let fault = "";
  for (const sample of samples) {
    const { error } = await attempt(name, sample, slot.keys, change);
    if (!error) return "is accepted";
    if (error instanceof library.UserError && error.message.toLowerCase().includes(String(wrong))) return undefined;
    fault = `gives ${error.name}: ${error.message}`;
  }
  return fault;
}

async function spellingFault(name: string, samples: readonly MakeSample[], slot: Slot) {
  const words = slot.words.filter((word) => word.toLowerCase() !== word.toUpperCase());
  let compared = 0;
  for (const sample of samples) {
    for (const word of words) {
      if (compared === WORDS_COMPARED) return undefined;
      const right = await attempt(name, sample, slot.keys, () => word);
      if (right.error) continue;
      const respelt = word === word.toLowerCase() ? word.toUpperCase() : word.toLowerCase();
      const { result, error } = await attempt(name, sample, slot.keys, () => respelt);
      if (result !== right.result) return `'${respelt}' ${error ? `gives ${error.message}` : `differs from '${word}'`}`;
      compared++;
    }
  }
  return compared > 0 || words.length === 0 ? undefined : "no sample call works with any of its words";
}

async function faultsOf(name: string, slots: readonly Slot[]): Promise<string[]> {
  const samples = [SAMPLES[name]].flat();
  const statedWords = {};
  for (const sample of samples) {
    const { error, words } = await attempt(name, sample);
    if (error) throw error;
    Object.assign(statedWords, words);
  }
  expect(slots.map((slot) => slot.path)).toEqual(expect.arrayContaining(Object.keys(statedWords)));

  const faults: string[] = [];
  for (const typed of slots) {
    const words = statedWords[typed.path];
    const slot = words ? { ...typed, words, refusesText: true } : typed;
    const note = (what: string, fault?: string) => fault && faults.push(`${slot.path}: ${what} ${fault}`);
    const withUnknown = (old) => ({ ...objectOrNone(old), [NONSENSE]: 1 });
    if (slot.isOptions) note("an unknown option", await refusalFault(name, samples, slot, NONSENSE, withUnknown));
    if (slot.refusesText) note("unknown text", await refusalFault(name, samples, slot, NONSENSE));
    if (slot.refusesOtherNumbers) note("an unknown number", await refusalFault(name, samples, slot, ODD_NUMBER));
    note("in another case,", await spellingFault(name, samples, slot));
  }
  return faults;
}

test("every call that takes words or options has a sample call", () => {
  const missing = calls
    .filter(({ names }) => !names.some((name) => name in SAMPLES))
    .map(({ names, slots }) => ({ names, slots: slots.filter((slot) => slot.isOptions || slot.words.length > 0) }))
    .filter(({ slots }) => slots.length > 0)
    .map(({ names, slots }) => `${names.join(" or ")}: ${slots[0].path}`);
  expect(missing).toEqual([]);
});

test("every sample and exemption names something public", () => {
  const isUsed = (exemption) => allCalls.some(({ names, slots }) => slots.some((s) => exempts(exemption, names, s)));
  expect(Object.keys(SAMPLES).filter((name) => !calls.some(({ names }) => names.includes(name)))).toEqual([]);
  expect(EXEMPT.filter((exemption) => !isUsed(exemption))).toEqual([]);
});

for (const [table, samples] of Object.entries({ core: CORE_CALLS, outer: OUTER_CALLS })) {
  for (const { names, slots } of calls) {
    for (const name of names.filter((each) => each in samples))
      test(`${table}: ${name} checks its words and options`, async () =>
        expect(await faultsOf(name, slots)).toEqual([]));
  }
}
