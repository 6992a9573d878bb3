// CASA's selection expressions. Each becomes a list of terms, so that one that matches nothing can be named.
import { parseQuantity } from "../../sky/quantity";
import { UserError } from "../../support/user-error";
import { matchesWildcards } from "../../support/wildcards";

export interface Term<Subject> {
  readonly text: string;
  /** Written with a leading `!`: what it matches is left out. */
  readonly excludes: boolean;
  matches(subject: Subject): boolean;
}

export interface Identified {
  readonly id: number;
  readonly name: string;
}

/** One term of CASA's selection syntax, such as `3~7^2`: integers, or Hz in the stored frame. Both ends are included. */
export interface SelectionTerm {
  readonly low: number;
  readonly high: number;
  readonly inHz: boolean;
  readonly step: number;
}

export interface SpectralWindow {
  readonly id: number;
  readonly centreHz: number;
}

export interface WindowTerm extends Term<SpectralWindow> {
  /** All channels if undefined. */
  readonly channels: readonly SelectionTerm[] | undefined;
}

const MAX_EXPRESSION_LENGTH = 100_000;

const EXAMPLES: Record<string, string> = {
  scan: "'21~23,30' or '>10'",
  spw: "'0,2', '0:5~61;70~80' or '1.4~1.5GHz'",
};

function malformed(parameter: string, text: string): UserError {
  return new UserError(
    `${parameter}: cannot read '${text.slice(0, 60)}'.`,
    `Write it as ${EXAMPLES[parameter] ?? "'0,2~4'"}.`,
  );
}

export function splitTerms(parameter: string, expression: string, separators: RegExp): string[] {
  if (expression.length > MAX_EXPRESSION_LENGTH)
    throw new UserError(`${parameter} is longer than 100,000 characters.`, "Use ranges.");
  return expression
    .split(separators)
    .map((text) => text.trim())
    .filter((text) => text !== "");
}

function integerTerm(text: string): SelectionTerm | undefined {
  const span = (low: number, high: number) => ({
    low: Math.min(low, high),
    high: Math.max(low, high),
    inHz: false,
    step: 1,
  });
  if (text === "*") return span(-Infinity, Infinity);
  const range = /^(\d+)(?:\s*~\s*(\d+))?$/.exec(text);
  if (range) return span(Number(range[1]), Number(range[2] ?? range[1]));
  const bound = /^([<>])(=?)\s*(\d+)$/.exec(text);
  if (!bound) return undefined;
  const margin = bound[2] ? 0 : 1;
  return bound[1] === "<" ? span(-Infinity, Number(bound[3]) - margin) : span(Number(bound[3]) + margin, Infinity);
}

/** `30~45GHz` or `1400MHz~1.5GHz`. */
function frequencyTerm(text: string): SelectionTerm | undefined {
  const ends = text.split("~");
  const unit = /[kMGT]?Hz$/i.exec(text)?.[0];
  if (ends.length !== 2 || !unit) return undefined;
  const [a, b] = ends.map((end) => parseQuantity(end, ["frequency"], unit).value);
  return { low: Math.min(a, b), high: Math.max(a, b), inHz: true, step: 1 };
}

function requireTerm(parameter: string, text: string): SelectionTerm {
  const span = integerTerm(text) ?? (parameter === "spw" ? frequencyTerm(text) : undefined);
  if (!span) throw malformed(parameter, text);
  return span;
}

const within = ({ low, high }: SelectionTerm, value: number) => value >= low && value <= high;

const matchesPattern = (pattern: string, name: string) => matchesWildcards(pattern.toUpperCase(), name.toUpperCase());

function term<Subject>(text: string, test: (body: string) => (subject: Subject) => boolean): Term<Subject> {
  const excludes = text.startsWith("!");
  return { text, excludes, matches: test(excludes ? text.slice(1).trim() : text) };
}

export function parseScans(expression: string): Term<number>[] {
  return splitTerms("scan", expression, /[,;]/).map((text) =>
    term(text, (body) => {
      const span = requireTerm("scan", body);
      return (scan: number) => within(span, scan);
    }),
  );
}

/** For field and antenna: a number is an id, and anything else, or anything in quotes, a name. */
export function parseIdsOrNames(parameter: string, expression: string): Term<Identified>[] {
  return splitTerms(parameter, expression, /[,;]/).map((text) =>
    term(text, (body) => {
      const bare = body.replace(/&&&$/, "").replace(/^([^&]+)&&\1$/, "$1");
      const span = integerTerm(bare);
      if (!span && /^[<>~]|^\d+\s*~/.test(bare)) throw malformed(parameter, text);
      return ({ id, name }: Identified) =>
        span ? within(span, id) : matchesPattern(bare.replace(/^"(.*)"$/, "$1"), name);
    }),
  );
}

/** A record may have a list of intents. A pattern may name any of them, or just one side of its `#`. */
export function parseIntents(expression: string): Term<string>[] {
  // Early ALMA data have a full stop in place of the `#`.
  const namesIn = (list: string) =>
    list.split(",").flatMap((intent) => [intent, intent.replace(".", "#"), ...intent.split(/[#.]/)]);
  return splitTerms("intent", expression, /,/).map((text) =>
    term(text, (pattern) => (list: string) => namesIn(list).some((name) => matchesPattern(pattern, name.trim()))),
  );
}

function channelTerm(text: string): SelectionTerm {
  const [range, step = "1", ...surplus] = text.split("^");
  if (surplus.length > 0 || !/^[1-9]\d*$/.test(step.trim())) throw malformed("spw", text);
  return { ...requireTerm("spw", range.trim() || "*"), step: Number(step) };
}

export function parseWindows(expression: string): WindowTerm[] {
  return splitTerms("spw", expression, /,/).flatMap((item) => {
    const [windows, channelText, ...surplus] = item.split(":");
    const channels = channelText === undefined ? undefined : splitTerms("spw", channelText, /;/).map(channelTerm);
    const names = splitTerms("spw", windows, /;/);
    if (surplus.length > 0 || names.length === 0 || channels?.length === 0) throw malformed("spw", item);
    return names.map((text) => {
      const span = requireTerm("spw", text);
      return {
        text,
        excludes: false,
        channels,
        matches: ({ id, centreHz }: SpectralWindow) => within(span, span.inHz ? centreHz : id),
      };
    });
  });
}
