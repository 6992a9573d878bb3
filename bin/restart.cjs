const { spawn } = require("node:child_process");
const fs = require("node:fs");
const { isatty } = require("node:tty");

const STANDARD_STREAMS = [0, 1, 2];

/** Runs the same command again with a flag that Node only reads at its start, and ends as that run ends. */
exports.restartWith = (flag) => {
  const args = [flag, ...process.execArgv, ...process.argv.slice(1)];
  // From Node 22.15 on, the new run simply takes this one's place.
  process.execve?.(process.execPath, [process.execPath, ...args], process.env);

  // A terminal sends Ctrl-C to both processes itself.
  const inTerminal = STANDARD_STREAMS.some(isatty);
  for (const signal of ["SIGHUP", "SIGTERM", "SIGINT"])
    process.on(signal, () => (signal === "SIGINT" && inTerminal) || child.kill(signal));
  const child = spawn(process.execPath, args, { stdio: "inherit" });
  child.on("exit", (status, signal) => {
    // Node would abort while resetting a terminal that has been closed.
    STANDARD_STREAMS.forEach((descriptor) => fs.closeSync(descriptor));
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
    process.exit(status ?? 1);
  });
};
