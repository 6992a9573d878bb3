import type * as acorn from "acorn";
import * as walk from "acorn-walk";
import { guardHabits } from "./habits/edits";
import type { KnownNames } from "./habits/nodes";
import type { ParsedEntry } from "./parse-entry";
import { SourceEdits, awaitsToYields, isOutsideFunctions } from "./source-edits";

export interface CompiledEntry {
  /** A generator function, to be evaluated inside `with ($scope)` and called with the habit guards. It returns the value to echo, in an array lest it be a thenable. */
  readonly generator: string;
  /** Names declared with const, let, var, function, class or import. */
  readonly declared: readonly string[];
  /** Names that are assigned to. */
  readonly assigned: readonly string[];
  /** The name that the last statement calls, if it is a plain call. */
  readonly finalCall?: string;
}

/**
 * Rewrites an entry so that its declarations become shared variables, which may be declared again, and so that
 * the promises of its top-level calls are awaited. `guarded` adds the guards against habits from IDL and Python.
 */
export function compileEntry(entry: ParsedEntry, known: KnownNames, guarded: boolean): CompiledEntry {
  const { code, program } = entry;
  const edits = new SourceEdits(code);
  const keywords = guarded ? guardHabits(entry, edits, known) : undefined;
  const keyword = awaitsToYields(program, edits);
  const assigned: string[] = [];
  const declared: string[] = [];
  const innerVars: acorn.VariableDeclaration[] = [];
  const awaitIfCall = (node: acorn.Expression | null | undefined) => {
    if (node?.type === "CallExpression") edits.wrap(node, "$v(yield ", ")");
  };
  walk.ancestor(program, {
    AssignmentExpression: (node) => keywords?.has(node) || assigned.push(...boundNames(node.left)),
    ImportExpression: ({ start }) => edits.wrap({ start, end: start + "import".length }, "$", ""),
    CallExpression({ callee }) {
      if (callee.type === "Identifier" && known.isCommand(callee.name))
        edits.wrap(callee, "$callable(", `, "${callee.name}")`);
    },
    ExpressionStatement({ expression }, _, ancestors) {
      if (isOutsideFunctions(ancestors))
        awaitIfCall(expression.type === "AssignmentExpression" ? expression.right : expression);
    },
    // A `var` reaches the top level from inside blocks and loop headings too.
    VariableDeclaration(node, _, ancestors) {
      if (node.kind !== "var" || !isOutsideFunctions(ancestors)) return;
      const { type } = ancestors[ancestors.length - 2];
      if (type === "BlockStatement") innerVars.push(node);
      if (!type.startsWith("For")) return;
      edits.replace(node.start, node.start + "var".length, "");
      declared.push(...node.declarations.flatMap(({ id }) => boundNames(id)));
    },
    VariableDeclarator({ init }, _, ancestors) {
      if (isOutsideFunctions(ancestors)) awaitIfCall(init);
    },
  });

  const hoisted: string[] = [];
  for (const statement of [...program.body, ...innerVars])
    declared.push(...shareDeclaration(statement, edits, hoisted));
  const last = program.body.at(-1);
  const echoed =
    last?.type === "ExpressionStatement" && last.expression.type !== "AssignmentExpression"
      ? last.expression
      : undefined;
  if (echoed) edits.wrap(echoed, "return [yield (", ")]");
  return {
    generator: `${keyword} ($h) {${hoisted.join("")}${edits}\n}`,
    declared,
    assigned,
    finalCall:
      echoed?.type === "CallExpression" && echoed.callee.type === "Identifier" ? echoed.callee.name : undefined,
  };
}

/** Turns a declaration into assignments, and returns the names that it declares. */
function shareDeclaration(node: acorn.Program["body"][number], edits: SourceEdits, hoisted: string[]): string[] {
  switch (node.type) {
    case "VariableDeclaration":
      edits.replace(node.start, node.start + node.kind.length, "void (");
      for (const declarator of node.declarations) if (!declarator.init) edits.wrap(declarator, "", " = undefined");
      edits.wrap({ start: node.start, end: node.declarations[node.declarations.length - 1].end }, "", ");");
      return node.declarations.flatMap(({ id }) => boundNames(id));
    case "FunctionDeclaration":
      hoisted.push(`$scope.${node.id.name} = ${node.id.name};`);
      return [node.id.name];
    case "ClassDeclaration":
      edits.wrap(node, `${node.id.name} = `, ";");
      return [node.id.name];
    case "ImportDeclaration":
      edits.replace(node.start, node.end, importAsAssignments(node, edits.source));
      return node.specifiers.map(({ local }) => local.name);
    case "ExportNamedDeclaration":
      edits.replace(node.start, node.declaration?.start ?? node.end, "");
      return node.declaration ? shareDeclaration(node.declaration, edits, hoisted) : [];
    default:
      return [];
  }
}

function importAsAssignments({ specifiers, source }: acorn.ImportDeclaration, code: string): string {
  const module = `$namespace(${source.raw})`;
  const assignments = specifiers.map((specifier) => {
    const { name } = specifier.local;
    if (specifier.type === "ImportNamespaceSpecifier") return `${name} = ${module};`;
    const imported =
      specifier.type === "ImportSpecifier" ? code.slice(specifier.imported.start, specifier.imported.end) : "default";
    return `void ({ ${imported}: ${name} } = ${module});`;
  });
  return assignments.join("") || `${module};`;
}

function boundNames(pattern: acorn.Pattern | null): string[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern.name];
    case "ObjectPattern":
      return pattern.properties.flatMap((property) =>
        boundNames(property.type === "Property" ? property.value : property),
      );
    case "ArrayPattern":
      return pattern.elements.flatMap(boundNames);
    case "RestElement":
      return boundNames(pattern.argument);
    case "AssignmentPattern":
      return boundNames(pattern.left);
    default:
      return [];
  }
}
