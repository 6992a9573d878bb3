import { PythonException, requireInteger, requireNumber, requireText } from "../../python-signature";
import type { RemoteKeywords } from "../../remote";
import { readConfig } from "../config";
import { NO_MODE, formatTime, timeArray, unixMsOfTimeArray } from "../protocol";
import { Backend } from "./backend";
import type { Clock } from "./clock";
import { configFileNamed } from "./folders";
import { VALON_RANGE_MHZ, configuredModes, stockModes, type Mode } from "./modes";
import { planRecording } from "./recording";
import { Scan } from "./scan";
import { skyOf } from "./sky";
import { StatusMemory } from "./status-memory";
import { Valon } from "./valon";

export interface BankSettings {
  /** BANKA to BANKZ. */
  readonly name: string;
  readonly dataFolder: string;
  readonly configFile?: string;
  readonly clock: Clock;
  readonly seed: number;
  /** Copy the real Player's faults in `set_param` and `get_param`. */
  readonly quirks?: boolean;
  complain(message: string): void;
}

type Answer = [boolean, ...unknown[]];

const NO_BACKEND: Answer = [false, NO_MODE];
const START_SLACK_MS = 2000;
const ARMING_LEAD_MS = 900;
/** `start` serves no other call while it waits, so it may not wait for ever. */
const FURTHEST_START_MS = 3_600_000;

const ceilToSecond = (unixMs: number) => 1000 * Math.ceil(unixMs / 1000);

/** A simulated spectrometer bank: its mode, status and scan life cycle. */
export class Bank {
  readonly valon = new Valon();
  readonly status = new StatusMemory();
  hasRoach = true;
  backend?: Backend;
  private modes = new Map(stockModes().map((mode) => [mode.name, mode]));
  private scanNumber = 1;
  private scan?: Scan;
  private monitoring = false;

  constructor(readonly settings: BankSettings) {
    if (settings.configFile !== undefined) this.configure(settings.configFile);
  }

  readConfigFile(name: unknown): void {
    this.configure(configFileNamed(name, this.settings.configFile));
  }

  listModes(): string[] {
    return [...this.modes.keys()].sort();
  }

  requireBackend(action: string): Backend {
    if (this.backend) return this.backend;
    throw new PythonException("Exception", `Cannot ${action} until a mode is selected`);
  }

  setMode(name: unknown, bandwidth: unknown, force: unknown): Answer {
    if (!name) return [false, "Mode is 'None', doing nothing."];
    const known = this.modes.get(requireText("mode", name));
    if (!known) return [false, `Mode ${String(name)} is not supported.`];
    const frequencyMhz = bandwidth ? requireNumber("bandwidth", bandwidth, ...VALON_RANGE_MHZ) : known.frequencyMhz;
    if (!force && known.name === this.backend?.mode.name && bandwidth === this.backend.mode.frequencyMhz) {
      return [false, `Mode ${known.name} is already set! Use 'force=True' to force.`];
    }
    this.load({ ...known, frequencyMhz });
    return [true, `New mode ${known.name} set!`];
  }

  setParameters(parameters: RemoteKeywords): unknown {
    const backend = this.requireBackend("set parameters");
    const applied = Object.entries(parameters).slice(0, this.settings.quirks ? 1 : undefined);
    const replies = applied.map(([name, value]) => backend.setParameter(name, value));
    return replies.find((reply) => reply !== true) ?? replies[0];
  }

  getParameter(name: unknown): unknown {
    const backend = this.requireBackend("get parameters");
    if (!this.settings.quirks) return backend.getParameter(name);
    throw new PythonException("AttributeError", "'VegasBackend' object has no attribute 'param_values'");
  }

  getStatus(keys: unknown): unknown {
    if (!this.backend) return null;
    this.scan?.showTimeLeft();
    const DAQPULSE = formatTime(this.settings.clock.nowMs());
    this.status.update({ DAQPULSE, SIMULATE: 1 });
    return this.status.lookUp(keys);
  }

  /** Status shows the counter only from here on, and only if there is a mode to take it. */
  setScanNumber(number: unknown = this.scanNumber + 1): void {
    this.scanNumber = requireInteger("The scan number", number, 0, 2 ** 31 - 1);
    if (this.backend) this.status.update({ SCAN: this.scanNumber, SCANNUM: this.scanNumber });
  }

  earliestStart(): Answer {
    if (!this.backend) return NO_BACKEND;
    const soonestMs = this.settings.clock.nowMs() + 1000 * this.backend.mode.armDelayS + START_SLACK_MS;
    return [true, timeArray(ceilToSecond(soonestMs))];
  }

  async start(starttime: unknown): Promise<Answer | null> {
    const { backend, status } = this;
    if (!backend) return null;
    const { clock, name, dataFolder, seed, complain } = this.settings;
    this.setScanNumber();
    if (this.scan?.running) return [false, "Scan already started."];
    const startMs = this.feasibleStartMs(starttime, backend.mode);
    const lengthS = backend.parameters.scan_length;
    const order = { bank: name, dataFolder, seed, scanNumber: this.scanNumber, startMs, lengthS };
    const recording = backend.prepared && planRecording(order, backend.prepared, skyOf(status, backend.prepared));
    await clock.skipTo(startMs - ARMING_LEAD_MS);
    this.monitoring = false;
    this.scan = new Scan(startMs, lengthS, clock, status);
    void this.scan.run(recording, complain);
    return [true, `Successfully started roach for starttime=${formatTime(startMs)}`];
  }

  scanStatus(): Answer {
    if (!this.backend) return NO_BACKEND;
    const show = (key: string) => `${key}=${this.status.get(key) ?? "unspecified"}`;
    return [this.scan?.running ?? false, show("NETSTAT"), show("DISKSTAT")];
  }

  monitor(): Answer {
    if (!this.backend) return NO_BACKEND;
    this.monitoring = !this.scan?.running;
    this.status.update({ NETSTAT: "receiving" });
    return [true, "Start monitor mode."];
  }

  stop(): Answer {
    if (!this.backend) return NO_BACKEND;
    if (this.scan?.running) {
      this.scan.stop();
      return [true, "Scan ended"];
    }
    if (!this.monitoring) return [false, "No scan running!"];
    this.monitoring = false;
    this.status.update({ NETSTAT: "waiting" });
    return [true, "Ending monitor mode."];
  }

  private configure(file: string): void {
    const config = readConfig(file);
    this.modes = new Map(configuredModes(config).map((mode) => [mode.name, mode]));
    this.hasRoach = !/^(false|no|off|0)$/i.test(config.get(this.settings.name)?.find("has_roach") ?? "");
  }

  private load(mode: Mode): void {
    this.stop();
    // The pulsar and the spectral modes have different acquisition programs, and a change of program empties status.
    if (mode.pulsar !== this.backend?.mode.pulsar) this.status.clear();
    this.modes.set(mode.name, mode);
    this.valon.tune(mode.frequencyMhz);
    this.status.update({
      BANKNAM: this.settings.name,
      DATADIR: this.settings.dataFolder,
      DATAHOST: "127.0.0.1",
      DATAPORT: 60_000,
      DAQSTATE: "stopped",
      NETSTAT: "waiting",
      DISKSTAT: "waiting",
      ACCSTAT: "waiting",
      GPUSTAT: "waiting",
      DROPAVG: "0.0",
      DROPTOT: "0.0",
    });
    this.backend = new Backend(mode, this.status);
    this.backend.prepare();
  }

  private feasibleStartMs(starttime: unknown, { armDelayS }: Mode): number {
    const { clock } = this.settings;
    const earliestMs = ceilToSecond(clock.nowMs()) + 1000 * armDelayS;
    const wantedMs = starttime ? unixMsOfTimeArray(starttime) : earliestMs;
    if (wantedMs === undefined)
      throw new PythonException("TypeError", "starttime must be [Y, M, D, h, m, s, us] in UTC");
    const startMs = ceilToSecond(wantedMs);
    if (startMs < earliestMs) {
      const times = `Start: ${formatTime(startMs)}, earliest possible start: ${formatTime(earliestMs)}`;
      throw new PythonException("Exception", `Not enough time to arm ROACH. ${times}`);
    }
    if (clock.speed === 1 && startMs > earliestMs + FURTHEST_START_MS) {
      throw new PythonException("Exception", "The simulated bank waits at most an hour for a start");
    }
    return startMs;
  }
}
