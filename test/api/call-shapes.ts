// What each public call accepts, as far as the sweep cares, read from the library's types.
import ts from "typescript";
import { PublicApi } from "../../scripts/public-api.cjs";

/** An argument, or an option within one. */
export interface Slot {
  /** Such as "options.frame". */
  readonly path: string;
  /** The argument's position, then the option names that lead to it. Within a list, 0 is its first element. */
  readonly keys: readonly (string | number)[];
  readonly words: readonly string[];
  readonly isOptions: boolean;
  /** It is a number, a switch, a word or options, and the types allow no other text. */
  readonly refusesText: boolean;
  /** It is one of a few numbers. */
  readonly refusesOtherNumbers: boolean;
}

export interface PublicCall {
  /** A method has a name for each class that inherits it. */
  readonly names: string[];
  readonly slots: readonly Slot[];
}

const { TypeFlags, SymbolFlags } = ts;
const DEEPEST = 4;
const api = new PublicApi();
const checker: ts.TypeChecker = api.checker;

function alternatives(type: ts.Type): ts.Type[] {
  const known = type.flags & TypeFlags.Instantiable ? (checker.getBaseConstraintOfType(type) ?? type) : type;
  return known.isUnion() ? known.types.flatMap(alternatives) : [known];
}

/** Options are a plain object that may leave something out. One that has every field, or methods, is data. */
function isOptionsType(type: ts.Type): boolean {
  if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection)) || type.getNumberIndexType()) return false;
  const properties = type.getProperties();
  const isClass = Boolean((type.getSymbol()?.flags ?? 0) & SymbolFlags.Class);
  const hasMethod = properties.some(({ flags }) => flags & SymbolFlags.Method && !(flags & SymbolFlags.Optional));
  return !isClass && !hasMethod && properties.some(({ flags }) => flags & SymbolFlags.Optional);
}

function slotsAt(path: string, keys: Slot["keys"], declared: readonly ts.Type[]): Slot[] {
  const types = declared.flatMap(alternatives);
  const elements = types.flatMap((type) => (type.flags & TypeFlags.Object && type.getNumberIndexType()) || []);
  const has = (flags: ts.TypeFlags, among = types) => among.some((type) => type.flags & flags);
  const words = [...new Set(types.flatMap((type) => (type.isStringLiteral() ? type.value : [])))];
  const optionTypes = types.filter(isOptionsType);
  const isOptions = optionTypes.length > 0;
  const isNumberList = keys.length > 1 && has(TypeFlags.NumberLike, elements);
  const isChecked = isOptions || words.length > 0 || isNumberList || has(TypeFlags.NumberLike | TypeFlags.BooleanLike);
  const refusesText = isChecked && !has(TypeFlags.String | TypeFlags.Any | TypeFlags.Unknown);
  const refusesOtherNumbers = has(TypeFlags.NumberLiteral) && !has(TypeFlags.Number);
  const slot = { path, keys, words, isOptions, refusesText, refusesOtherNumbers };
  if (keys.length >= DEEPEST) return [slot];

  const fields = new Map<string, ts.Type[]>();
  for (const field of optionTypes.flatMap((type) => type.getProperties()))
    fields.set(field.name, [...(fields.get(field.name) ?? []), checker.getTypeOfSymbol(field)]);
  const isListOfChoices = elements.flatMap(alternatives).some((type) => type.isStringLiteral() || isOptionsType(type));
  return [
    slot,
    ...[...fields].flatMap(([name, fieldTypes]) => slotsAt(`${path}.${name}`, [...keys, name], fieldTypes)),
    ...(isListOfChoices ? slotsAt(`${path}[0]`, [...keys, 0], elements) : []),
  ];
}

/** A rest parameter is tried through its first argument. */
function argumentType(parameter: ts.Symbol): ts.Type {
  const type = checker.getTypeOfSymbol(parameter);
  const isRest = (parameter.valueDeclaration as ts.ParameterDeclaration | undefined)?.dotDotDotToken;
  return (isRest && type.getNumberIndexType()) || type;
}

/** Overloads are taken together, position by position. */
function slotsOf(signatures: readonly ts.Signature[]): Slot[] {
  const positions: ts.Symbol[][] = [];
  for (const { parameters } of signatures) {
    parameters.forEach((parameter, i) => (positions[i] ??= []).push(parameter));
  }
  return positions.flatMap((parameters, i) => {
    const name = parameters[0].name.startsWith("__") ? "options" : parameters[0].name;
    return slotsAt(name, [i], parameters.map(argumentType));
  });
}

/** Every exported function, constructor and public method. */
export function publicCalls(): PublicCall[] {
  const byDeclaration = new Map<unknown, PublicCall>();
  const add = (name: string, identity: unknown, signatures: readonly ts.Signature[]) => {
    if (signatures.length === 0) return;
    if (!byDeclaration.has(identity)) byDeclaration.set(identity, { names: [], slots: slotsOf(signatures) });
    byDeclaration.get(identity)?.names.push(name);
  };
  for (const { name, symbol, signatures, members } of api.exports) {
    if (symbol.flags & SymbolFlags.Class) add(`new ${name}`, signatures[0]?.declaration, signatures);
    else add(name, symbol, signatures);
    for (const member of members) {
      if (!(member.symbol.flags & SymbolFlags.Method)) continue;
      add(`${name}.${member.symbol.name}`, member.symbol.declarations[0], member.signatures);
    }
  }
  return [...byDeclaration.values()];
}
