// The real prompt in a real terminal, which tmux provides.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { scratchFolder } from "./files";
import { GBT } from "./processes";

const PATIENCE_MS = 30_000;
/** Each terminal has a tmux server of its own. These are the functions that talk to them. */
const running = new Set();

function close(tmux) {
  if (running.delete(tmux)) tmux("kill-server");
}

afterEach(() => running.forEach(close));

async function until(condition, complaint) {
  const deadline = Date.now() + PATIENCE_MS;
  while (!condition()) {
    if (Date.now() > deadline) throw new Error(complaint());
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

/** The screen stays after gbt ends, and shows its status. `before` is a shell command to run first. */
export async function openPrompt(options = {}) {
  const { node = process.execPath, home = scratchFolder(), cwd = scratchFolder(), args = "", before = "" } = options;
  const notes = scratchFolder();
  const server = ["-S", path.join(notes, "tmux"), "-f", "/dev/null"];
  const tmux = (...words) => execFileSync("tmux", [...server, ...words], { encoding: "utf8" });
  const noted = (what) => (fs.existsSync(`${notes}/${what}`) ? fs.readFileSync(`${notes}/${what}`, "utf8").trim() : "");
  // The outer shell dies with the terminal, which sends SIGHUP to the rest; the inner one stays to note the status.
  fs.writeFileSync(
    `${notes}/run`,
    `trap : INT HUP; unset NO_COLOR; export GBT_HOME='${home}' GBT_PATH= TERM=screen; ${before}
     sh -c 'echo $$ > ${notes}/pid; exec "$@"' sh '${node}' '${GBT}' ${args}
     status=$?; echo $status > ${notes}/status; echo "status $status"`,
  );
  const command = `trap : INT ${options.ignoresHangUp ? "HUP" : ""}; sh ${notes}/run; cat`;
  tmux("new-session", "-d", "-x", "120", "-y", "60", "-c", cwd, "sh", "-c", command);
  running.add(tmux);
  const screen = (...flags) => tmux("capture-pane", "-p", ...flags, "-S", "-").trimEnd();
  const prompt = {
    home,
    cwd,
    screen,
    press: (...keys) => tmux("send-keys", ...keys),
    type: (text) => tmux("send-keys", "-l", text.replaceAll("\n", "\r")),
    sees: (pattern) =>
      until(
        () => pattern.test(screen()),
        () => `The screen never matched ${pattern}:\n${screen()}`,
      ),
    close: () => close(tmux),
    signal: (signal) => process.kill(Number(noted("pid")), signal),
    async exitStatus() {
      await until(
        () => noted("status") !== "",
        () => "gbt never ended.",
      );
      return noted("status");
    },
  };
  await prompt.sees(/gbt>$/);
  return prompt;
}
