import path from "node:path";
import { guideText } from "../commands/guide-text";
import { ExitRequest } from "../idl/guide";
import { demoObservation } from "../simulate/demo";
import type { RunRequest } from "./command-line";
import { STDIN, isTerminal } from "./descriptors";
import { adoptGlobalConsole } from "./global-console";
import { Interruption } from "./interrupt";
import { Prompt } from "./prompt/prompt";
import { runLines, runScript, runText } from "./scripts";
import type { Shell } from "./shell";
import { loadUserFiles } from "./user-files";

const FAILURE_STATUS = 1;
const INTERRUPTED_STATUS = 130;

const WELCOME = "Type help for the commands, usage,'getps' for one of them, and exit to leave.";
const DEMO_HINT = `A simulated observation of an HI galaxy is open. Try:
  summary        list its scans
  getps, 152     calibrate the On/Off pair and plot it
  boxcar, 25     smooth it`;

/** Runs the prompt or a batch job, and returns the exit status. */
export async function run(shell: Shell, request: RunRequest): Promise<number> {
  const isBatch = request.script !== undefined || request.lines.length > 0 || !isTerminal(STDIN);
  const usualStatus = () => (isBatch && shell.carriedOnPastFailure ? FAILURE_STATUS : Number(process.exitCode ?? 0));
  process.argv = [process.execPath, path.resolve(request.script ?? process.argv[1]), ...request.scriptArguments];
  adoptGlobalConsole(shell.terminal);
  process.on("exit", () => shell.terminal.reportRepeats());
  try {
    await loadUserFiles(shell);
    await (isBatch ? runBatch(shell, request) : runPrompt(shell, request));
    return usualStatus();
  } catch (error) {
    if (!(error instanceof ExitRequest)) return reportFailure(shell, error);
    return error.status ?? (isBatch && shell.guide.failureCount > 0 ? FAILURE_STATUS : usualStatus());
  }
}

function reportFailure(shell: Shell, error: unknown): number {
  shell.report(error);
  return error instanceof Interruption ? INTERRUPTED_STATUS : FAILURE_STATUS;
}

/** The lines that open the data which the command line names. */
function openingLines({ data, demo }: RunRequest): string[] {
  const opened = demo ? demoObservation() : data;
  return opened === undefined ? [] : [`filein, ${guideText(opened)}`];
}

async function runBatch(shell: Shell, request: RunRequest): Promise<void> {
  const { script, lines } = request;
  const settle = settler();
  process.on("uncaughtException", (error) => process.exit(reportFailure(shell, error)));
  for (const line of openingLines(request)) await shell.enter(line);
  if (lines.length > 0) await runText(shell, lines.join("\n"), "-e");
  if (script !== undefined) await runScript(shell, script, { isWholeJob: true });
  if (script === undefined && lines.length === 0) await runLines(shell, shell.terminal.input, "stdin");
  await settle();
  await finishFileWork();
  if (process.getActiveResourcesInfo().includes("Timeout")) {
    shell.terminal.warn("The script ended with a timer still pending. Await whatever must finish first.");
  }
}

async function runPrompt(shell: Shell, request: RunRequest): Promise<void> {
  const prompt = new Prompt(shell, request);
  for (const line of openingLines(request)) await prompt.enter(line);
  shell.terminal.print(request.demo ? `${DEMO_HINT}\n${WELCOME}` : WELCOME);
  await prompt.run();
}

/**
 * Returns a function that lets promises and callbacks that are ready run. V8 may have queued a full garbage collection,
 * for which the exit would then wait, so a script that never waited ends on a timer, which Node runs before such tasks.
 */
function settler(): () => Promise<void> {
  let hasWaited = false;
  const firstTimer = new Promise((resolve) => setTimeout(resolve)).then(() => (hasWaited = true));
  return async () => {
    const wasWaiting = hasWaited;
    await firstTimer;
    if (wasWaiting || process.getActiveResourcesInfo().includes("Immediate")) await new Promise(setImmediate);
  };
}

/** The process ends with the script, whatever sockets and timers are open, but not in the middle of writing a file. */
async function finishFileWork(): Promise<void> {
  while (process.getActiveResourcesInfo().some((resource) => /^(FSReq|CloseReq)/.test(resource))) {
    await new Promise(setImmediate);
  }
}

/** `gbt check`: prints each finding, and fails if any is more than a note. */
export function check({ guide, terminal }: Shell, files: readonly string[]): number {
  const findings = guide.checkFiles([...files]);
  for (const { file, line, message, isNote } of findings) {
    if (isNote) terminal.note(`${file}:${line}: Note: ${message}`);
    else terminal.print(`${file}:${line}: ${message}`);
  }
  if (findings.some(({ isNote }) => !isNote)) return FAILURE_STATUS;
  terminal.note("Nothing unsupported was found.");
  return 0;
}
