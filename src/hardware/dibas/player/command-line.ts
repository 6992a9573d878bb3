import path from "node:path";
import { Command, CommanderError, Option } from "commander";
import type { Reply } from "zeromq";
import { expandHome, gbtHome } from "../../../support/paths";
import { UserError } from "../../../support/user-error";
import { readConfig, standardConfigFile } from "../config";
import { zeromq } from "../zeromq";
import { Bank } from "./bank";
import { Clock } from "./clock";
import { requestHandler } from "./requests";

const MAX_REQUEST_BYTES = 2 ** 20;
const USUAL_PORT = 6667;

interface Flags {
  readonly url?: string;
  readonly data?: string;
  readonly config?: string;
  readonly speed: string;
  readonly seed: string;
  readonly quirks?: boolean;
  readonly attached?: boolean;
}

/** `gbt player`: serves a simulated bank until it is told to end. */
export async function runPlayer(argv: readonly string[]): Promise<void> {
  const parsed = parseArguments(argv);
  if (!parsed) return;
  const { name, flags } = parsed;
  const complain = (message: string) => void process.stderr.write(`${name}: ${message}\n`);
  const bank = new Bank({
    name,
    dataFolder: path.resolve(expandHome(flags.data ?? path.join(gbtHome(), "simulated"))),
    configFile: flags.config === undefined ? standardConfigFile() : expandHome(flags.config),
    clock: new Clock(numberFlag("speed", flags.speed, 1, 1e6)),
    seed: Math.round(numberFlag("seed", flags.seed, 0, 1e9)),
    quirks: flags.quirks,
    complain,
  });
  const socket = await listen(flags.url ?? configuredUrl(bank));
  const url = String(socket.lastEndpoint);
  if (!/^tcp:\/\/(127\.|\[::1\])/.test(url)) complain("anyone who can reach this address can command the bank.");

  const ended = new Promise((resolve) => {
    process.once("SIGINT", resolve).once("SIGTERM", resolve);
    if (flags.attached) process.stdin.on("close", resolve).on("error", resolve).resume();
  });
  process.stdout.write(`${name} is a SIMULATED bank at ${url} writing under ${bank.settings.dataFolder}\n`);
  await Promise.race([ended, serve(socket, requestHandler(bank))]);
  bank.stop();
  socket.close();
}

function parseArguments(argv: readonly string[]): { name: string; flags: Flags } | undefined {
  const command = new Command("gbt player")
    .description("A simulated DIBAS bank, which speaks the real protocol and writes SDFITS of a simulated sky.")
    .argument("<bank>", "BANKA, BANKB, ...")
    .option("--url <url>", "where to listen, as tcp://127.0.0.1:6667; the port * takes a free one")
    .option("--data <folder>", "where scans are written (default: $GBT_HOME/simulated)")
    .option("--config <file>", "a dibas.conf for the modes and the port (default: that of $DIBAS_DIR)")
    .option("--speed <factor>", "how many times faster than real time a scan runs", "1")
    .option("--seed <integer>", "of the noise", "1")
    .option("--quirks", "copy the real Player's faults in set_param and get_param")
    .addOption(new Option("--attached", "end when standard input closes").hideHelp())
    .configureOutput({ outputError: () => undefined })
    .exitOverride();
  try {
    command.parse(argv, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return undefined;
    const problem = error.message.replace("error: ", "").replaceAll("\n", " ");
    throw new UserError(`gbt player: ${problem}.`, "See gbt player --help.");
  }
  const [name] = command.args;
  if (!/^BANK[A-Z]$/.test(name)) throw new UserError(`A bank cannot be named ${name}.`, "Use BANKA to BANKZ.");
  return { name, flags: command.opts<Flags>() };
}

function numberFlag(name: string, text: string, min: number, max: number): number {
  if (Number(text) >= min && Number(text) <= max) return Number(text);
  throw new UserError(`The ${name} cannot be ${text}.`, `Give a number from ${min} to ${max}.`);
}

/** Always on loopback, whatever host the configuration names. */
function configuredUrl({ settings: { configFile, name } }: Bank): string {
  const section = configFile === undefined ? undefined : readConfig(configFile).get(name);
  return `tcp://127.0.0.1:${section?.number("player_port", { min: 1, max: 65_535 }) ?? USUAL_PORT}`;
}

async function listen(url: string): Promise<Reply> {
  const port = /^tcp:\/\/[^/\s]+:(\d+|\*)$/.exec(url)?.[1];
  if (port === undefined || Number(port) > 65_535) {
    throw new UserError(`Cannot listen at ${url}.`, "Write the address as tcp://127.0.0.1:PORT.");
  }
  const socket = new (zeromq().Reply)({ linger: 0, maxMessageSize: MAX_REQUEST_BYTES, ipv6: url.includes("[") });
  try {
    await socket.bind(url.replace("//localhost:", "//127.0.0.1:"));
    return socket;
  } catch (cause) {
    socket.close();
    const remedy = "Choose a free port on an address of this machine.";
    throw new UserError(`Cannot listen at ${url}: ${(cause as Error).message}.`, remedy, { cause });
  }
}

/** One request at a time, as on a real Player. */
async function serve(socket: Reply, answer: (request: string) => Promise<string>): Promise<void> {
  for await (const frames of socket) {
    const reply = await answer(frames.length === 1 ? frames[0].toString() : "");
    if (!socket.closed) await socket.send(reply);
  }
}
