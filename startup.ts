// The entry point, and the only place where the parts are put together.
import fs from "node:fs";
import { groupHeadings, procedureGroups } from "./procs/index";
import { CommandRegistry, type CommandName } from "./src/commands/registry";
import { spectrumOfKeywords } from "./src/formats/keyword-spectrum";
import { readSpectrum, writeSpectrum } from "./src/formats/spectrum-file";
import { runPlayer } from "./src/hardware/dibas/player/command-line";
import { Guide } from "./src/idl/guide";
import { routinePage } from "./src/idl/routine-page";
import { indexOfRoutines } from "./src/idl/routine-table";
import * as library from "./src/index";
import { describeCommands } from "./src/python-bridge/describe";
import { servePython } from "./src/python-bridge/serve";
import { plotSpectrum, saveSpectrumPlot } from "./src/plot/spectra/spectrum-plot";
import { USAGE_STATUS, parseCommandLine, type Request } from "./src/shell/command-line";
import { errorText } from "./src/shell/error-text";
import { expressionCommands } from "./src/shell/expression-commands";
import { helpCommands } from "./src/shell/help/help-commands";
import { referenceText as referencePage } from "./src/shell/help/reference";
import { recordingSession, type Session, type SessionOptions } from "./src/shell/recording-session";
import { check, run } from "./src/shell/run";
import { Shell } from "./src/shell/shell";
import { Terminal } from "./src/shell/terminal";
import { averageWith } from "./src/spectrum/averaging/average";
import { provideServices } from "./src/spectrum/methods/services";
import type { Spectrum } from "./src/spectrum/spectrum";
import { runSkippedCleanups } from "./src/support/cleanup";
import { builtFile } from "./src/support/paths";
import { listenToReports } from "./src/support/reporter";
import type { WorkspaceConsole } from "./src/workspace/console";
import { Workspace } from "./src/workspace/workspace";

// For the build, which derives the entry points, the types and the reference from these.
export { library, procedureGroups };
export const describeForPython = (commands: CommandRegistry) => describeCommands(commands);
export const routineIndex = () => indexOfRoutines();
export const routineText = () => routinePage();
export const referenceText = (commands: CommandRegistry) => referencePage(commands, groupHeadings);

/** Where `spectrum.plot` draws. A program that only uses the library has none. */
let latestWorkspace: Workspace | undefined;

// Each function is wrapped, so that its file loads on first use and not at every start.
provideServices<Spectrum>({
  average: (first, others, options) => averageWith(first, others, options),
  make: (data, meta) => spectrumOfKeywords(data, meta),
  read: (file, options) => readSpectrum(file, options),
  write: (spectrum, file, options) => writeSpectrum(spectrum, file, options),
  plot: (spectrum, options) => plotSpectrum(spectrum, options, (figure) => latestWorkspace?.plotter.showFigure(figure)),
  savefig: (spectrum, file, options) => saveSpectrumPlot(spectrum, file, options),
});

/** The commands of each group, as the build lists them. */
type CommandIndex = [group: string, names: CommandName[]][];

const readBuilt = (name: string) => JSON.parse(fs.readFileSync(builtFile(name), "utf8"));

function assemble(console: WorkspaceConsole, scriptArguments: readonly string[] = [], index?: CommandIndex) {
  const context = { workspace: new Workspace(console), commands: new CommandRegistry() };
  latestWorkspace = context.workspace;
  const guide = new Guide(context, {
    args: [...scriptArguments],
    routineIndex: index && (() => readBuilt("routines.json")),
  });
  const groups: Record<string, object> = procedureGroups;
  if (index) for (const [group, names] of index) context.commands.announce(group, names, () => groups[group]);
  else for (const [group, module] of Object.entries(groups)) context.commands.addModule(group, module);
  context.commands.addModule("shell", helpCommands(guide, groupHeadings));
  context.commands.addModule("expressions", expressionCommands(guide));
  context.workspace.results.shareWith(guide.variables);
  return { context, guide };
}

function createShell(terminal: Terminal, scriptArguments?: readonly string[]): Shell {
  const index: CommandIndex = readBuilt("commands.json");
  const { context, guide } = assemble(terminal, scriptArguments, index);
  // The library, called directly, warns and shows progress as the commands do.
  listenToReports(terminal);
  return new Shell(context, guide, terminal, library);
}

/** A session for tests of procedures. Their global names, and `g`, now belong to it. */
export function createSession(options: SessionOptions = {}): Session {
  return recordingSession(assemble, library, options);
}

async function carryOut(request: Request, terminal: Terminal): Promise<number> {
  switch (request.task) {
    case "exit":
      return request.status;
    case "check":
      return check(createShell(terminal), request.files);
    case "player":
      return runPlayer(request.argv).then(() => 0);
    case "python":
      return servePython(request.descriptors, createShell);
    case "run":
      return run(createShell(terminal, request.scriptArguments), request);
  }
}

/** The `gbt` command. It ends the process, whatever sockets and timers are open. */
export async function main(argv: readonly string[]): Promise<never> {
  const terminal = new Terminal();
  let failureStatus = USAGE_STATUS;
  process.on("exit", () => terminal.prepareExit()).on("exit", runSkippedCleanups);
  try {
    const request = parseCommandLine(argv);
    failureStatus = 1;
    process.exit(await carryOut(request, terminal));
  } catch (error) {
    terminal.error(errorText(error));
    process.exit(failureStatus);
  }
}
