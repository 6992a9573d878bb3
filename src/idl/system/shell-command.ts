import { spawnSync } from "node:child_process";
import { UserError } from "../../support/user-error";
import type { WorkspaceConsole } from "../../workspace/console";

const MAX_OUTPUT_BYTES = 256 * 2 ** 20;

interface ShellResult {
  readonly stdout: string;
  readonly stderr: string;
  readonly status: number;
  readonly pid: number;
}

/** Runs a line through /bin/sh, or a program and its arguments. What is not captured is shown. */
export function runShellCommand(
  console: WorkspaceConsole,
  command: string | readonly string[],
  capture = { stdout: false, stderr: false },
): ShellResult {
  const [program, ...args] = typeof command === "string" ? ["/bin/sh", "-c", command] : command;
  if ([program, ...args].some((word) => word.includes("\0")) || program === "")
    throw new UserError("The command is empty or holds a NUL.", "Check its text.");
  const stream = (captured: boolean) => (console.interactive && !captured ? "inherit" : "pipe");
  const { stdout, stderr, status, pid, error } = spawnSync(program, args, {
    encoding: "utf8",
    env: process.env,
    maxBuffer: MAX_OUTPUT_BYTES,
    stdio: [console.interactive ? "inherit" : "ignore", stream(capture.stdout), stream(capture.stderr)],
  });
  if (error)
    throw new UserError(
      `Cannot run ${program}: ${error.message}.`,
      "Check the command; its output may be at most 256 MB.",
    );
  if (stdout && !capture.stdout) console.write(stdout);
  if (stderr && !capture.stderr) console.note(stderr.trimEnd());
  return { stdout: stdout ?? "", stderr: stderr ?? "", status: status ?? 1, pid };
}
