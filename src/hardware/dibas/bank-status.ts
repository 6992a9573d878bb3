import { errorBehind, gather } from "./ensemble";
import type { PlayerClient } from "./player-client";

/** One line of the status table. What a bank does not say is empty. */
export interface BankStatus {
  /** The name of the bank, such as `BANKA`. */
  readonly bank: string;
  /** The address of its Player, as `tcp://HOST:PORT`. */
  readonly url: string;
  /** Whether the Dealer's calls go to it. */
  readonly active: boolean;
  /** What it is doing. `error` means that its Player threw when it was asked. */
  readonly state: "scanning" | "idle" | "no mode" | "no answer" | "error";
  /** Whether it is a simulated bank. */
  readonly simulated: boolean;
  /** Its mode, from the status key MODENUM. */
  readonly mode: string;
  /** Its scan counter, from the status key SCAN. */
  readonly scan: string;
  /** The seconds that are left of the scan, while it is scanning. */
  readonly remainingS: string;
  /** The name of the source, from the status key SRC_NAME. */
  readonly source: string;
  /** The state of the stream of packets, from the status key NETSTAT. */
  readonly network: string;
  /** The state of the writing to disk, from the status key DISKSTAT. */
  readonly disk: string;
}

export async function askBankStatus(client: PlayerClient, active: boolean): Promise<BankStatus> {
  const { bank, url } = client.link;
  const ask = async () => [await client.poll("get_status"), await client.poll("scan_status")];
  const reply = (await gather([client], ask))[bank];
  const error = errorBehind(reply);
  const [status, scan] = error ? [] : (reply as [Record<string, unknown> | null, unknown[] | null]);
  const text = (key: string) => String(status?.[key] ?? "").replace(/[^ -~]/g, "?");
  const answered = status === null ? "no mode" : scan?.[0] ? "scanning" : "idle";
  const state = error ? (error.outcome === "raised" ? "error" : "no answer") : answered;
  return {
    bank,
    url,
    active,
    state,
    simulated: text("SIMULATE") === "1",
    mode: text("MODENUM"),
    scan: text("SCAN"),
    remainingS: state === "scanning" ? text("SCANREM") : "",
    source: text("SRC_NAME"),
    network: text("NETSTAT"),
    disk: text("DISKSTAT"),
  };
}

const COLUMNS: Record<string, (status: BankStatus) => string> = {
  Bank: ({ bank, active }) => (active ? `${bank}*` : bank),
  State: ({ state }) => state,
  Mode: ({ mode }) => mode,
  Scan: ({ scan }) => scan,
  "Left/s": ({ remainingS }) => remainingS,
  Source: ({ source }) => source,
  Net: ({ network }) => network,
  Disk: ({ disk }) => disk,
  Address: ({ url, simulated }) => url.replace("tcp://", "") + (simulated ? " (simulated)" : ""),
};

export function formatBankStatus(banks: readonly BankStatus[]): string {
  const rows = [Object.keys(COLUMNS), ...banks.map((bank) => Object.values(COLUMNS).map((cell) => cell(bank) || "-"))];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column])).join("  "));
  return [...lines.map((line) => line.trimEnd()), "* active"].join("\n");
}
