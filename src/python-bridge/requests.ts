// What Python can ask for. Each request is the body of one method of its Session.
import type { Command } from "../commands/command";
import { invoke } from "../commands/invoke";
import { demoObservation } from "../simulate/demo";
import { awaitInterruptibly, interruptibly } from "../shell/interrupt";
import { runScript, runText } from "../shell/scripts";
import type { Shell } from "../shell/shell";
import { loadUserFiles } from "../shell/user-files";
import type { AxisChoice } from "../spectrum/axis";
import { didYouMean } from "../support/names";
import { expandHome } from "../support/paths";
import { UserError } from "../support/user-error";
import type { BridgeTerminal } from "./bridge-terminal";
import { describeCommand } from "./describe";
import { integrationsOf, setSpectrum, spectrumWithAxis, type GivenSpectrum } from "./spectra";

/** These print the very rows that they return, and a notebook would show them twice. */
const TABLE_COMMANDS = ["summary"];

type Values = Record<string, unknown>;

interface CommandCall {
  readonly name: string;
  readonly args: Values;
  readonly keywords: Values;
}

/** The arguments of a request, decoded on demand, because IDL wants Python's ints to stay integers. */
export type Arguments = <T>(options?: { forIdl?: boolean }) => T;

export class Requests {
  constructor(
    private readonly shell: Shell,
    private readonly terminal: BridgeTerminal,
  ) {}

  start() {
    return loadUserFiles(this.shell);
  }

  /** Its reply shows that every request before it is over. */
  nothing() {}

  demoFile() {
    return demoObservation();
  }

  async call(given: Arguments) {
    const { context } = this.shell;
    const plain = given<CommandCall>();
    const command = this.requireCommand(plain.name);
    const group = context.commands.groupOf(command);
    const { args, keywords } = /^idl$|\.pro$/i.test(group) ? given<CommandCall>({ forIdl: true }) : plain;
    const positional = placedArguments(command, Object.values(args), keywords);
    this.terminal.isMuted = TABLE_COMMANDS.includes(command.name) && !/\.(pro|ts)$/.test(group);
    const { value, outputs } = interruptibly(() => invoke(context, command, positional, keywords));
    return { value: value instanceof Promise ? await awaitInterruptibly(value) : value, outputs };
  }

  async run(given: Arguments) {
    const { shell } = this;
    const { text, file } = given<{ text: string; file?: string }>();
    const isOneLine = file === undefined && !text.trim().includes("\n");
    await shell.terminal.sayingWarningsOnce(async () => {
      if (file !== undefined) await runScript(shell, expandHome(file));
      // Only a line that is incomplete is left for runText, which says so.
      else if (!isOneLine || !(await shell.enter(text.trim()))) await runText(shell, text, "line");
    });
  }

  evaluate(given: Arguments) {
    const { text, variables } = given<{ text: string; variables: Values }>({ forIdl: true });
    const value = interruptibly(() => this.shell.guide.evaluate(text, variables));
    return value instanceof Promise ? awaitInterruptibly(value) : value;
  }

  async setVariable(given: Arguments) {
    const { name, value } = given<{ name: string; value: unknown }>({ forIdl: true });
    if (!/^[a-z_]\w*$/i.test(name))
      throw new UserError(`'${name}' cannot name a variable.`, "Use letters, digits and _, and start with a letter.");
    const { guide } = this.shell;
    // TypeScript would see a bigint, so IDL makes the integer itself.
    if (typeof value === "bigint")
      guide.runLine(`${name} = ${value}${BigInt.asIntN(32, value) === value ? "L" : "LL"}`).next();
    else guide.variables.set(name, value);
  }

  /** Undefined if there is no such command. */
  describe(given: Arguments) {
    const command = this.findCommand(given<{ name: string }>().name);
    return command && JSON.stringify(describeCommand(command));
  }

  commandNames() {
    return this.shell.context.commands.all().map(({ name }) => name);
  }

  spectrum(given: Arguments) {
    const { buffer, ...choice } = given<{ buffer: number } & Pick<AxisChoice, "frame" | "veldef">>();
    return spectrumWithAxis(this.shell.context.workspace, buffer, choice);
  }

  setSpectrum(given: Arguments) {
    const { spectrum, buffer, like } = given<{ spectrum: GivenSpectrum; buffer: number; like: number }>();
    setSpectrum(this.shell.context.workspace, spectrum, buffer, like);
  }

  integrations(given: Arguments) {
    const { calibration, keywords, headers } = given<{ calibration?: string; keywords: Values; headers: boolean }>();
    const spectra = interruptibly(() => integrationsOf(this.shell.context.workspace, calibration, keywords));
    return {
      samples: spectra.map(({ data }) => data),
      headers: headers ? spectra.map((spectrum) => spectrum.with({ data: new Float32Array(0) })) : undefined,
    };
  }

  /** With `since`, only a figure that has been drawn after that count. */
  figure(given: Arguments) {
    const { since, options } = given<{ since?: number; options: object }>();
    const { plotter } = this.shell.context.workspace;
    return plotter.drawingCount === since ? undefined : interruptibly(() => plotter.snapshot("svg", options));
  }

  /** Figures now go to the notebook instead of being printed as text. Returns the count for `figure`. */
  watchFigures() {
    const { plotter } = this.shell.context.workspace;
    plotter.display.isMuted = true;
    return plotter.drawingCount;
  }

  /** As at the prompt, a user's NAME.pro here or on the path is loaded, even in place of a built-in. */
  private findCommand(name: string): Command | undefined {
    const { context, guide } = this.shell;
    guide.autoload(name.toLowerCase());
    return context.commands.find(name);
  }

  private requireCommand(name: string): Command {
    const command = this.findCommand(name);
    if (command) return command;
    throw new UserError(`There is no command ${name}.`, `${didYouMean(name, this.commandNames())}See s.help().`);
  }
}

/** A place for every declared argument. Python leaves out the outputs, and may give the inputs by name. */
function placedArguments(command: Command, args: unknown[], keywords: Values): unknown[] {
  const rest = [...args];
  const placed = Object.entries(command.args ?? {}).map(([name, { role }]) => {
    if (role === "output") return undefined;
    const isNamed = Object.hasOwn(keywords, name) && !Object.hasOwn(command.options ?? {}, name);
    if (!isNamed) return rest.shift();
    if (rest.length > 0) throw new UserError(`${command.name}: ${name} is given twice.`, "Give it once.");
    const value = keywords[name];
    Reflect.deleteProperty(keywords, name);
    return value;
  });
  return [...placed, ...rest];
}
