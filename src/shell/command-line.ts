import { Command as Program, CommanderError } from "commander";
import { version } from "../../package.json";
import { expandHome } from "../support/paths";
import { UserError } from "../support/user-error";
import { STDERR, STDOUT, writeFully } from "./descriptors";
import { scriptKind } from "./scripts";

export const USAGE_STATUS = 2;

export interface RunRequest {
  readonly task: "run";
  readonly data?: string;
  readonly script?: string;
  /** From `-e`. */
  readonly lines: readonly string[];
  readonly scriptArguments: readonly string[];
  readonly demo: boolean;
  readonly fresh: boolean;
}

export type Request =
  | RunRequest
  | { readonly task: "check"; readonly files: readonly string[] }
  | { readonly task: "player"; readonly argv: readonly string[] }
  | { readonly task: "python"; readonly descriptors: readonly number[] }
  | { readonly task: "exit"; readonly status: number };

interface RunOptions {
  eval?: string[];
  demo?: boolean;
  fresh?: boolean;
}

const FORMS = `
Examples:
  gbt                          the gbt> prompt
  gbt --demo                   the prompt, on a simulated observation
  gbt DATA                     the prompt, with an SDFITS file or directory open
  gbt SCRIPT [ARG...]          run a .gbt, .pro or .ts file
  gbt [DATA] -e LINE -e LINE   run lines; standard input does the same`;

export function parseCommandLine(argv: readonly string[]): Request {
  if (argv[0] === "player") return { task: "player", argv: argv.slice(1) };
  if (argv[0] === "--python-bridge") return { task: "python", descriptors: argv.slice(1).map(Number) };
  return plainRequest(argv) ?? parseWithHelp(argv);
}

/** The usual forms, `gbt [--demo] SCRIPT ARG...` and `gbt [--demo | DATA] -e LINE...`, need not wait for commander. */
function plainRequest(given: readonly string[]): RunRequest | undefined {
  const demo = given[0] === "--demo";
  const argv = given.slice(demo ? 1 : 0);
  const file = argv[0]?.startsWith("-") ? undefined : argv[0];
  if (file === "check" || file === "help" || file === "player") return undefined;
  const rest = argv.slice(file === undefined ? 0 : 1);
  if (file !== undefined && scriptKind(file)) return runRequest(file, rest, { demo }, []);
  const isOnlyLines = rest.length % 2 === 0 && rest.every((word, i) => i % 2 === 1 || isEvalFlag(word));
  return isOnlyLines ? runRequest(file, [], { demo, eval: rest.filter((_, i) => i % 2 === 1) }, []) : undefined;
}

function parseWithHelp(argv: readonly string[]): Request {
  const hasScript = scriptKind(firstOperand(argv)) !== undefined;
  const ownCount = !hasScript && argv.includes("--") && argv.some(isEvalFlag) ? argv.indexOf("--") : argv.length;
  let request: Request = { task: "exit", status: 0 };
  const program = new Program("gbt")
    .description("Reduce single-dish radio spectra with GBTIDL's commands.")
    .version(version)
    .exitOverride()
    .configureOutput({ writeOut: (text) => writeFully(STDOUT, text), writeErr: (text) => writeFully(STDERR, text) })
    .enablePositionalOptions()
    .argument("[file]", "an SDFITS file or directory to open, or a script to run")
    .argument("[args...]", "arguments for the script")
    .option("-e, --eval <line>", "run a line and exit; may be repeated", (line, lines: string[] = []) => [
      ...lines,
      line,
    ])
    .option("--demo", "open a simulated observation of an HI galaxy first")
    .option("--fresh", "start the prompt without the saved workspace")
    .addHelpText("after", FORMS)
    // Whatever follows a script is the script's own, options included.
    .passThroughOptions(hasScript)
    .action(
      (file: string | undefined, args: string[], options: RunOptions) =>
        void (request = runRequest(file, args, options, argv.slice(ownCount + 1))),
    );
  program
    .command("check")
    .description("list what IDL files use that gbt does not support, without running them")
    .argument("<files...>", ".pro files")
    .action((files: string[]) => void (request = { task: "check", files }));
  program.command("player <bank>").description("serve a simulated spectrometer bank; see gbt player --help");
  try {
    program.parse(argv.slice(0, ownCount), { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return { task: "exit", status: error.exitCode === 0 ? 0 : USAGE_STATUS };
  }
  return request;
}

function isEvalFlag(word: string | undefined): boolean {
  return word === "-e" || word === "--eval";
}

function firstOperand(argv: readonly string[]): string {
  return argv.find((word, i) => !word.startsWith("-") && !isEvalFlag(argv[i - 1])) ?? "";
}

function runRequest(file: string | undefined, args: string[], options: RunOptions, afterDashes: string[]): RunRequest {
  const { eval: lines = [], demo = false, fresh = false } = options;
  const common = { task: "run", lines, scriptArguments: [...args, ...afterDashes], demo, fresh } as const;
  if (file === undefined || file === "-") return common;
  if (scriptKind(file)) return { ...common, script: expandHome(file) };
  if (demo) throw new UserError(`--demo cannot be combined with the data in ${file}.`, "Give one or the other.");
  if (args.length > 0) {
    throw new UserError(
      `${file} is not a script, so it takes no arguments.`,
      "A script ends in .gbt, .pro or .ts, and comes first.",
    );
  }
  return { ...common, data: file };
}
