import { UserError } from "../../../support/user-error";
import { runShellCommand } from "../../system/shell-command";
import type { Block, Statement, StatementOf } from "../../syntax/tree";
import { isNonZero } from "../../values/convert";
import { operatorFor } from "../../values/operator-table";
import { applyOperator } from "../../values/operators";
import { long, Variable } from "../../values/values";
import { compileAssignment } from "./assignments";
import { labelled, sequence } from "./blocks";
import { compileMethodCall, compileProcedureCall } from "./calls";
import type { Compiler } from "./compiler";
import { compileFor, compileForeach, compileWhile } from "./loops";
import { andThen, BREAK, CONTINUE, Jump, RETURN, type Compiled, type Execute, type Signal } from "../frames/signals";
import { nodesOf } from "../../syntax/walk";

const NOTHING: Compiled = { run: () => undefined };

/** The body of a routine, or a main program. */
export function compileBody(compiler: Compiler, body: Block): Execute {
  const { run } = compiler.locating(() => compileBlock(compiler, body));
  if (compiler.jumps.length === 0) return run;
  const labels = new Set(nodesOf(body).flatMap((node) => (node.kind === "label" ? node.label : [])));
  const stray = compiler.jumps.find(({ label }) => !labels.has(label));
  if (stray)
    throw compiler.error(
      `There is no label ${stray.label}.`,
      `Write ${stray.label}: where the jump should land.`,
      stray.line,
    );
  return (frame) =>
    andThen(run(frame), (ending) => {
      if (ending instanceof Jump)
        throw new UserError(
          `A jump to ${ending.label}, inside another for loop or case, is not supported.`,
          "Move the label out.",
        );
      return ending;
    });
}

function compileBlock(compiler: Compiler, block: Block): Compiled {
  const statements = block.map((statement) => {
    compiler.line = statement.line;
    return compileStatement(compiler, statement);
  });
  return sequence(
    compiler.runtime,
    statements,
    block.map(({ line }) => line),
  );
}

function compileBreakable(compiler: Compiler, block: Block, { isLoop }: { isLoop: boolean }): Compiled {
  const { line, loopDepth, breakDepth } = compiler;
  Object.assign(compiler, { loopDepth: loopDepth + (isLoop ? 1 : 0), breakDepth: breakDepth + 1 });
  const compiled = compileBlock(compiler, block);
  Object.assign(compiler, { line, loopDepth, breakDepth });
  return compiled;
}

function compileStatement(compiler: Compiler, node: Statement): Compiled {
  const { runtime } = compiler;
  switch (node.kind) {
    case "assign":
      return { run: compileAssignment(compiler, node) };
    case "procedure":
      return node.name === "catch" ? compileCatch(compiler, node) : { run: compileProcedureCall(compiler, node) };
    case "method": {
      const call = compileMethodCall(compiler, node);
      return { run: (frame) => andThen(call(frame), () => undefined) };
    }
    case "block":
      return compileBlock(compiler, node.body);
    case "if": {
      const [test, yes, no] = [
        compiler.condition(node.test),
        compileBlock(compiler, node.yes),
        compileBlock(compiler, node.no),
      ];
      return {
        run: (frame) => (test(frame) ? yes : no).run(frame),
        entries: new Map([...(yes.entries ?? []), ...(no.entries ?? [])]),
      };
    }
    case "for":
      return compileFor(compiler, node, compileBreakable(compiler, node.body, { isLoop: true }));
    case "foreach":
      return compileForeach(compiler, node, compileBreakable(compiler, node.body, { isLoop: true }));
    case "while":
    case "repeat":
      return compileWhile(compiler, node, compileBreakable(compiler, node.body, { isLoop: true }));
    case "case":
    case "switch":
      return { run: compileBranches(compiler, node) };
    case "break":
    case "continue": {
      const [signal, depth] =
        node.kind === "break" ? ([BREAK, compiler.breakDepth] as const) : ([CONTINUE, compiler.loopDepth] as const);
      if (depth === 0) throw compiler.error(`${node.kind} stands outside any loop.`, "Use return to leave a routine.");
      return { run: () => signal };
    }
    case "label":
      return labelled(node.label);
    case "goto": {
      compiler.jumps.push(node);
      const jump = new Jump(node.label);
      return { run: () => jump };
    }
    case "on_ioerror": {
      const label = node.label === "null" ? undefined : node.label;
      if (label !== undefined) compiler.jumps.push(node);
      return { run: (frame) => void (frame.ioErrorLabel = label) };
    }
    case "return":
      return { run: compileReturn(compiler, node) };
    case "common":
      return { run: compileCommon(compiler, node) };
    case "compile_opt":
      node.names.forEach((name) => compiler.scope.options.add(name));
      return NOTHING;
    case "forward_function":
      return NOTHING;
    case "include":
      return { run: () => runtime.include(node.file) };
    case "directive":
      return { run: () => runtime.compileFiles(node.files, { run: node.run }) };
    case "shell":
      return { run: () => void runShellCommand(runtime.console, node.command) };
  }
}

function compileBranches(
  compiler: Compiler,
  { kind, subject, branches, line }: StatementOf<"case" | "switch">,
): Execute {
  const evaluate = compiler.expression(subject);
  const matches = branches.map(({ match }) => match && compiler.expression(match));
  const bodies = branches.map(({ body }) => compileBreakable(compiler, body, { isLoop: false }).run);
  const equals = operatorFor("eq");
  return (frame) => {
    const value = evaluate(frame);
    const chosen = matches.findIndex((match) => !match || isNonZero(applyOperator(equals, value, match(frame))));
    const runFrom = (index: number): Signal =>
      andThen(bodies[index](frame), (ending) => {
        if (ending === undefined && kind === "switch" && index + 1 < bodies.length) return runFrom(index + 1);
        return ending === BREAK ? undefined : ending;
      });
    if (chosen >= 0) return runFrom(chosen);
    frame.line = line;
    if (kind === "case") throw new UserError("No branch of the case statement matches.", "Add an else: branch.");
    return undefined;
  };
}

function compileReturn(compiler: Compiler, { value }: StatementOf<"return">): Execute {
  const isFunction = compiler.scope.routine?.kind === "function";
  if (isFunction && !value) throw compiler.error("A function must return a value.", "Write return, value.");
  if (!isFunction && value) throw compiler.error("Only a function can return a value.", "Write return alone.");
  const evaluate = value && compiler.owned(value);
  return (frame) => {
    frame.result = evaluate?.(frame);
    return RETURN;
  };
}

/** The block is bound by position. Without names, those of its first declaration are used. */
function compileCommon(compiler: Compiler, { name, variables }: StatementOf<"common">): Execute {
  const { commons, builtins } = compiler.runtime;
  const block =
    commons.get(name) ?? builtins.commonBlock(name) ?? variables.map((variable) => new Variable(variable.name));
  if (variables.length > block.length) {
    throw compiler.error(
      `The common block ${name} has only ${block.length} variable(s).`,
      "Declare the same ones everywhere, or start gbt again.",
    );
  }
  if (block.length === 0)
    throw compiler.error(
      `The common block ${name} is not defined.`,
      "List its variables, or compile the file that does first.",
    );
  commons.set(name, block);
  const slots = (variables.length > 0 ? variables : block).map((variable) => compiler.scope.slotOf(variable.name));
  return (frame) => void slots.forEach((slot, i) => (frame.variables[slot] = block[i]));
}

/** After an error, the routine goes on from the statement after `catch`. */
function compileCatch(compiler: Compiler, { args, keywords, line }: StatementOf<"procedure">): Compiled {
  const [status] = args;
  const cancels = keywords.length === 1 && "cancel".startsWith(keywords[0].name);
  if (cancels) return { run: (frame) => (frame.catcher = undefined) };
  if (args.length !== 1 || keywords.length > 0 || status.kind !== "variable") {
    throw compiler.error("Cannot read this catch.", "Write catch, variable or catch, /cancel.");
  }
  const [slot, label] = [compiler.slotOf(status), `catch ${line}`];
  return labelled(label, (frame) => {
    frame.variables[slot].value = long(0);
    frame.catcher = { label, variable: frame.variables[slot] };
    return undefined;
  });
}
