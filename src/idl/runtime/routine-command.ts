import { defineCommand, type Command } from "../../commands/command";
import { anything } from "../../commands/parameters";
import { fromHost, toHost } from "../values/host";
import { copyOf, Variable } from "../values/values";
import { docCommentOf } from "../syntax/doc-comment";
import type { Runtime } from "./runtime";
import { andThen } from "./frames/signals";
import type { UserRoutine } from "./user-routine";

/**
 * A user's routine as a command, for TypeScript, help and completion. The arguments and keywords that the routine
 * assigns come back as outputs.
 */
export function commandFor(runtime: Runtime, routine: UserRoutine): Command {
  const { definition, source, name, kind, keywords } = routine;
  const doc = docCommentOf(source, definition);
  const declare = (names: readonly string[]) =>
    Object.fromEntries(names.map((key) => [key, anything({ help: doc.parameters.get(key) ?? "", optional: true })]));
  const positional = definition.parameters.map((parameter) =>
    keywords.includes(parameter) ? `${parameter}_argument` : parameter,
  );
  return defineCommand({
    name,
    kind,
    summary: doc.summary ?? `An IDL ${kind} defined at ${source.place(definition.line)}.`,
    details: doc.details,
    args: declare(positional),
    options: declare(keywords),
    extra: routine.takesAnyKeyword ? "Other keywords are collected by _extra." : undefined,
    run(_, values, { outputs, extra }) {
      const variableOf = (key: string, value: unknown) => new Variable(key, copyOf(fromHost(value)));
      const given = positional.slice(0, positional.findLastIndex((key) => values[key] !== undefined) + 1);
      const args = given.map((key) => variableOf(key, values[key]));
      const named = [
        ...keywords.map((key) => variableOf(key, values[key])),
        ...Object.entries(extra.options).map(([key, value]) => variableOf(key.toLowerCase(), value)),
      ];
      const before = new Map([...args, ...named].map((variable) => [variable, variable.value]));
      return runtime.callFromTypeScript(() =>
        andThen(
          routine.call(runtime.frame, args, new Map(named.map((variable) => [variable.name, variable]))),
          (result) => {
            for (const [variable, value] of before) {
              if (variable.value !== value) Object.assign(outputs, { [variable.name]: toHost(variable.value) });
            }
            return toHost(result);
          },
        ),
      );
    },
  }) as Command;
}
