// What a board says about one of its objects, brought to the form that tuberd gives with `resolve`.
import { spawnSync } from "node:child_process";
import v8 from "node:v8";
import { builtFile } from "../../support/paths";
import { isPlainObject } from "../../support/plain-object";
import { stringifyPythonJson } from "../python-json";
import { resultOf, type Outcome, type TuberConnection } from "./connection";
import { TuberError } from "./http";

const DESCRIPTION_TIMEOUT_S = 20;

type Fields = Readonly<Record<string, unknown>>;

export interface Description {
  readonly doc: string;
  readonly methods: Fields;
  readonly properties: Fields;
  readonly objects: Fields;
  /** The board's error for each property that it lists but cannot send. */
  readonly unreadable: Fields;
  /** Of a container: its length or keys, and the description of each item or of all. */
  readonly keys?: unknown;
  readonly values?: unknown;
}

const fieldsOf = (value: unknown): Fields => (isPlainObject(value) ? value : {});

function docOf({ __doc__, doc, summary, explanation }: Fields): string {
  return [__doc__, doc, summary, explanation].filter((text) => typeof text === "string" && text).join("\n\n");
}

export function descriptionOf(answer: unknown): Description {
  const fields = fieldsOf(answer);
  const [methods, properties, objects] = [fields.methods, fields.properties, fields.objects].map(fieldsOf);
  const unreadable = fieldsOf(fields.unreadable);
  return { doc: docOf(fields), methods, properties, objects, unreadable, keys: fields.keys, values: fields.values };
}

/**
 * Old servers only list names, which are then fetched in one batch. So are those of a tuberd that cannot give its whole
 * description, because it cannot encode one of the properties.
 */
export async function fetchDescription(connection: TuberConnection, object: string): Promise<Description> {
  const ask = (questions: readonly object[]) => {
    const label = `describing ${object}`;
    const requests = questions.map((question) => ({ label, json: JSON.stringify({ object, ...question }) }));
    return connection.send(requests, true, DESCRIPTION_TIMEOUT_S);
  };
  const [whole] = await ask([{ resolve: true }]);
  const [outline] = wasRefused(whole) ? await ask([{}]) : [whole];
  const answer = { ...fieldsOf(resultOf(outline)) };
  const listed = ["methods", "properties"].filter((kind) => Array.isArray(answer[kind]));
  const members = listed.flatMap((kind) => (answer[kind] as string[]).map((property) => ({ kind, property })));
  const questions = members.map(({ property }) => ({ property }));
  let outcomes = members.length > 0 ? await ask(questions) : [];
  // Some versions of tuberd fail a whole batch for one value that they cannot encode.
  if (outcomes.every(wasRefused)) outcomes = (await Promise.all(questions.map((one) => ask([one])))).flat();
  if (outcomes.length > 0 && outcomes.every(({ error }) => error)) throw outcomes[0].error;
  const found: Record<string, [string, unknown][]> = { methods: [], properties: [], unreadable: [] };
  members.forEach(({ kind, property }, index) => {
    const outcome = outcomes[index];
    if (outcome.error && !wasRefused(outcome)) throw outcome.error;
    if (!outcome.error) found[kind].push([property, outcome.result]);
    else if (kind === "properties") found.unreadable.push([property, outcome.error.message]);
  });
  for (const kind of [...listed, "unreadable"]) answer[kind] = Object.fromEntries(found[kind]);
  return descriptionOf(answer);
}

/** The board itself answered with an error. */
function wasRefused({ error }: Outcome): boolean {
  return error?.remoteMessage !== undefined;
}

export interface BoardObject {
  readonly hostname: string;
  readonly cbor: boolean;
  readonly object: string;
}

/** The same without a promise, so that `board.UNITS.HZ` is a plain value from the first. */
export function fetchDescriptionsNow(boards: readonly BoardObject[]): (Description | TuberError)[] {
  const options = { input: JSON.stringify(boards), maxBuffer: 2 ** 28 } as const;
  const { status, stdout } = spawnSync(process.execPath, [builtFile("describe-board.worker.cjs")], options);
  if (status !== 0) throw new TuberError("Asking for a board's constants was cut short.", "Await its tuber_resolve().");
  return (v8.deserialize(stdout) as Fields[]).map(({ description, problem, remedy }) =>
    description ? descriptionOf(description) : new TuberError(String(problem), String(remedy)),
  );
}

/** The keys of a container; undefined for any other object. */
export function keysOf({ keys, values }: Description): readonly (string | number)[] | undefined {
  if (Array.isArray(keys)) return keys as (string | number)[];
  const length = typeof keys === "number" ? keys : Array.isArray(values) ? values.length : undefined;
  return length === undefined ? undefined : Array.from({ length }, (_, index) => index);
}

export function methodHelp(name: string, method: unknown): string {
  const fields = fieldsOf(method);
  const oldArguments = Array.isArray(fields.args) ? fields.args.map(fieldsOf) : undefined;
  const signature = oldArguments ? `(${oldArguments.map((arg) => arg.name).join(", ")})` : signatureOf(fields);
  const notes = (oldArguments ?? []).map((arg) => `  ${String(arg.name)}: ${String(arg.description ?? "")}`);
  return [docOf(fields), [name + signature, ...notes].join("\n")].filter(Boolean).join("\n\n");
}

const STARS: Readonly<Record<string, string>> = { 2: "*", 4: "**" };

function signatureOf({ __signature__: signature }: Fields): string {
  if (typeof signature === "string") return signature.replace(/^\(self\b(, )?/, "(");
  const { parameters } = fieldsOf(signature);
  if (!Array.isArray(parameters)) return "(...)";
  const shown = parameters.map(fieldsOf).filter(({ name }, position) => position > 0 || name !== "self");
  const words = shown.map((parameter) => {
    const fallback = "default" in parameter ? `=${stringifyPythonJson(parameter.default)}` : "";
    return (STARS[String(parameter.kind)] ?? "") + String(parameter.name) + fallback;
  });
  return `(${words.join(", ")})`;
}
