// Commanding DIBAS spectrometer banks
export type { BankStatus } from "../hardware/dibas/bank-status";
export { Dealer } from "../hardware/dibas/dealer";
export type { DealerOptions } from "../hardware/dibas/dealer";
export type { Replies } from "../hardware/dibas/ensemble";
export type { OnOffScans } from "../hardware/dibas/on-off";
export type { DealerTimeouts } from "../hardware/dibas/player-client";
export type { Player, PlayerObject } from "../hardware/dibas/player-proxy";
export { PlayerError, SWbits } from "../hardware/dibas/protocol";
export type { PlayerException, PlayerRefusal } from "../hardware/dibas/protocol";
export type { PlayerAddresses } from "../hardware/dibas/roster";
export type { ScanWaitOptions } from "../hardware/dibas/scan-wait";
export type { BankSimulation } from "../hardware/dibas/simulated-banks";
export type { RemoteKeywords } from "../hardware/remote";
