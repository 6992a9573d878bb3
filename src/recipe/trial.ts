// Runs the lines of a script in a workspace of their own, which shows nothing and writes nothing.
import type { Call } from "../commands/command";
import { invoke } from "../commands/invoke";
import type { CommandRegistry } from "../commands/registry";
import type { Container } from "../spectrum/container";
import { samplesDigest } from "../spectrum/origins/origin";
import type { Spectrum } from "../spectrum/spectrum";
import { withCleanup } from "../support/cleanup";
import { UserError } from "../support/user-error";
import type { WorkspaceConsole } from "../workspace/console";
import { Workspace } from "../workspace/workspace";
import { Place, type CallLine, type Line, type Value } from "./lines";
import { bufferOf } from "./places";

export interface TrialOutcome {
  /** Buffer 0 at the end, unless a line failed. */
  readonly result?: Spectrum;
  readonly failure?: { readonly line: Line; readonly error: UserError };
  /** The first line that did not make the very samples that it once made. */
  readonly firstToDiffer?: Line;
}

function refuse(what: string): never {
  throw new UserError(`It would ${what}.`, "");
}

const ignore = () => undefined;
const SILENT: WorkspaceConsole = {
  print: ignore,
  write: ignore,
  note: ignore,
  warn: ignore,
  progress: ignore,
  ask: () => refuse("ask for input"),
  interactive: false,
  colour: false,
  columns: 80,
  rows: 24,
};

class Trial {
  readonly workspace = new Workspace(SILENT);
  private readonly variables: Record<string, unknown>;

  constructor(private readonly commands: Call["commands"]) {
    const { g, output } = this.workspace;
    output.append = () => refuse("write to the output file");
    this.variables = { "!g.s": g.s, "!g.c": g.c, "!g.accumbuf": g.accumbuf };
  }

  run(line: Line): void {
    const value = "from" in line ? this.valueOf(line.from) : this.call(line);
    if (line.into) this.store(line.into, value);
  }

  makesTheSame({ made = {} }: CallLine): boolean {
    return Object.entries(made).every(([slot, digest]) => {
      const buffer = bufferOf(slot);
      return digest === null || !buffer || digest === samplesDigest((this.valueOf(buffer) as Container).data);
    });
  }

  private call({ command: name, args = [], options = {} }: CallLine): unknown {
    const command = this.commands.find(name) ?? refuse(`run ${name}, which does not exist`);
    const keywords = Object.fromEntries(Object.entries(options).map(([key, value]) => [key, this.valueOf(value)]));
    const context = { workspace: this.workspace, commands: this.commands as CommandRegistry };
    const positional = Object.keys(command.args ?? {}).map((key, position) => [key, args[position]] as const);
    const byName = new Map([...positional, ...Object.entries(options)]);
    const passing = (key: string) => {
      const given = byName.get(key);
      return given === undefined ? undefined : { byValue: !(given instanceof Place) || given.index !== undefined };
    };
    const { value, outputs } = invoke(context, command, this.valueOf(args) as unknown[], keywords, passing);
    for (const [key, given] of byName) {
      if (given instanceof Place && !given.isBuffer && outputs[key] !== undefined) this.store(given, outputs[key]);
    }
    return value;
  }

  private valueOf(value: Value): unknown {
    if (Array.isArray(value)) return value.map((element) => this.valueOf(element));
    if (!(value instanceof Place)) return value;
    const held = this.variables[value.holder];
    // As in GUIDE, a single value is its own element 0.
    return value.index === undefined ? held : (Array.isArray(held) ? held : [held])[value.index];
  }

  private store({ holder, index }: Place, value: unknown): void {
    if (index === undefined) this.variables[holder] = value;
    else (this.variables[holder] as unknown[])[index] = value;
  }
}

export function tryLines(lines: readonly Line[], commands: Call["commands"], reporter: WorkspaceConsole): TrialOutcome {
  const trial = new Trial(commands);
  const { workspace } = trial;
  let firstToDiffer: Line | undefined;
  return withCleanup(
    () => workspace.input.close(),
    () => {
      for (const [done, line] of lines.entries()) {
        reporter.progress("Trying the recipe", done + 1, lines.length);
        try {
          trial.run(line);
        } catch (error) {
          if (!(error instanceof UserError)) throw error;
          return { failure: { line, error }, firstToDiffer };
        }
        if (!firstToDiffer && "command" in line && !trial.makesTheSame(line)) firstToDiffer = line;
      }
      return { result: workspace.buffers[0], firstToDiffer };
    },
  );
}
