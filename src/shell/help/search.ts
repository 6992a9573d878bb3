// Ranks the commands, their keywords and the manual's sections by how well they answer a few words.
import type { Command } from "../../commands/command";
import { groupsOf } from "../../support/groups";
import { MAIN_HEADINGS, groupNamed, type Commands } from "./catalogue";
import { parameterDocs } from "./command-docs";
import { EVERYDAY } from "./first-screen";
import { manualSections, manualText, type Section } from "./manual";
import { stem, termsOf, wordsIn, type Term } from "./words";

export interface KeywordFinding {
  readonly label: string;
  readonly help: string;
  /** The commands that take it. */
  readonly owners: readonly Command[];
}

/** Each list has the best first. */
export interface Findings {
  readonly commands: readonly Command[];
  readonly keywords: readonly KeywordFinding[];
  readonly sections: readonly Section[];
}

/** Something that can be found. */
interface Entry<Item> {
  readonly item: Item;
  /** For a command or a keyword. */
  readonly name?: string;
  /** Each with what a word is worth there. */
  readonly texts: readonly (readonly [text: string, weight: number])[];
  /** Multiplies the score. */
  readonly prominence: number;
}

const WEIGHT = { name: 14, partOfName: 3, title: 5, keyword: 0.7, body: 1.5 };
const SYNONYM_FACTOR = 0.3;
const PREFIX_FACTOR = 0.4;
const MIN_PREFIX_LETTERS = 4;
/** What scores less than this fraction of the best is left out. */
const MIN_RELATIVE_SCORE = 0.15;

/** A word's worth in a text grows with its count, but slowly. */
function textScore(stems: readonly string[], { stem: typed, synonyms }: Term): number {
  const others = synonyms.map(stem);
  const isStart = (word: string) => typed.length >= MIN_PREFIX_LETTERS && word.startsWith(typed);
  const worth = (count: number) => (count > 0 ? 1 + Math.log(count) / 2 : 0);
  return Math.max(
    worth(stems.filter((word) => word === typed).length),
    PREFIX_FACTOR * worth(stems.filter(isStart).length),
    SYNONYM_FACTOR * worth(stems.filter((word) => others.includes(word)).length),
  );
}

function nameScore(name: string, { stem: typed, synonyms }: Term): number {
  if (stem(name) === typed) return WEIGHT.name;
  if (synonyms.includes(name)) return WEIGHT.name - Math.min(synonyms.indexOf(name), WEIGHT.name / 2);
  // Names run words together, as in getnod.
  const isPart = typed.length >= MIN_PREFIX_LETTERS ? name.includes(typed) : typed.length > 2 && name.endsWith(typed);
  return isPart ? WEIGHT.partOfName : 0;
}

/** Only the entries that hold the most of the terms count, and they must hold more than half. */
function ranked<Item>(entries: readonly Entry<Item>[], terms: readonly Term[]): Item[] {
  const scored = entries.map(({ item, name = "", texts, prominence }) => {
    const fields = texts.map(([text, weight]) => ({ stems: wordsIn(text).map(stem), weight }));
    const scores = terms.map((term) =>
      fields.reduce((sum, { stems, weight }) => sum + weight * textScore(stems, term), nameScore(name, term)),
    );
    const held = scores.filter((score) => score > 0);
    // The geometric mean favours an entry that answers every word over one that is all about one of them.
    const mean = held.reduce((product, score) => product * score, 1) ** (1 / held.length);
    return { item, termCount: held.length, score: prominence * mean };
  });
  const needed = Math.max(Math.floor(terms.length / 2) + 1, ...scored.map(({ termCount }) => termCount));
  const found = scored.filter(({ termCount }) => termCount >= needed).sort((a, b) => b.score - a.score);
  return found.filter(({ score }) => score >= MIN_RELATIVE_SCORE * found[0].score).map(({ item }) => item);
}

/** What is typed every day comes before what only scripts call: functions, and the `dc` forms of commands. */
function prominenceOf({ name, kind }: Command): number {
  if (EVERYDAY.some(([typed]) => typed.split(",")[0] === name)) return 1.3;
  return kind === "function" || name.startsWith("dc") ? 0.6 : 1;
}

function commandEntry(command: Command): Entry<Command> {
  const parameters = parameterDocs(command).map(({ label, help }) => `${label} ${help}`);
  return {
    item: command,
    name: command.name.toLowerCase(),
    texts: [
      [command.summary ?? "", WEIGHT.title],
      [command.details ?? "", WEIGHT.body],
      [parameters.join(" "), WEIGHT.keyword],
    ],
    prominence: prominenceOf(command),
  };
}

/** A keyword that many commands share is one entry. */
function keywordEntries(commands: readonly Command[]): Entry<KeywordFinding>[] {
  const uses = commands
    .toSorted((a, b) => prominenceOf(b) - prominenceOf(a))
    .flatMap((owner) => parameterDocs(owner).map((doc) => ({ ...doc, owner })))
    .filter(({ label }) => /^\/|=$/.test(label));
  return groupsOf(uses, ({ label, help }) => `${label} ${help}`).map((shared) => {
    const [{ label, help, accepts, owner }] = shared;
    return {
      item: { label, help, owners: shared.map((use) => use.owner) },
      name: label.replace(/[/=]/, "").toLowerCase(),
      texts: [[`${help} ${accepts.startsWith("one of") ? accepts : ""}`, WEIGHT.title]],
      prominence: prominenceOf(owner) ** 2 * (1 + Math.log(shared.length) / 4),
    };
  });
}

/** The pages that say how to do a thing come before those on accuracy and the source, and before lists of limits. */
function sectionEntry(section: Section): Entry<Section> {
  const isAside =
    /^(accuracy|architecture|performance)/.test(section.page) || /^(Differences|Limits)/.test(section.title);
  return {
    item: section,
    texts: [
      [section.title, WEIGHT.title],
      [section.page, WEIGHT.body],
      [section.text, WEIGHT.body],
    ],
    prominence: isAside ? 0.4 : /^(how-to|learn)/.test(section.page) ? 1 : 0.8,
  };
}

export function search(commands: Commands, question: string): Findings {
  const terms = termsOf(question);
  // The command keep says nothing about the keyword /keep.
  const wordsOnly = terms.map((term) => ({ ...term, synonyms: term.synonyms.filter((word) => !commands.find(word)) }));
  const keywords = ranked(keywordEntries(commands.all()), wordsOnly);
  return {
    commands: ranked(commands.all().map(commandEntry), terms),
    keywords: groupsOf(keywords, ({ label }) => label).map(([best]) => best),
    sections: ranked(manualSections().map(sectionEntry), terms),
  };
}

/** Whether `help` has anything to say about some text. */
export function hasHelpOn(commands: Commands, text: string): boolean {
  if (commands.find(text) || groupNamed(commands, text) || MAIN_HEADINGS.has(text.toLowerCase())) return true;
  return manualText(text) !== undefined || Object.values(search(commands, text)).some((found) => found.length > 0);
}
