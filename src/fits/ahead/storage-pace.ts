// Tells storage that makes us wait, such as a network or a cold disk, from the page cache, by timing its reads.

/** A read from the page cache takes less than this, and than its bytes take at this rate. */
const CACHED_READ_S = 45e-6;
const CACHED_BYTES_PER_S = 1.25e9;
/** The weight of the newest read. Three slow ones in a row tip the balance, but one that was merely preempted cannot. */
const NEWEST_WEIGHT = 0.2;
/** A wait counts for no more than this, because one long stall says little about the next read. */
const LONGEST_WAIT_S = 0.01;

export class StoragePace {
  /** The recent mean of the time by which a read overran, in seconds. */
  waitS = 0;
  /** The sum of those times while the storage was slow, in seconds. */
  waitedS = 0;
  wasLastSlow = false;
  private slowShare = 0;

  get isSlow(): boolean {
    return this.slowShare > 0.45;
  }

  /** Takes the storage to be quick, until reads show otherwise. */
  forget(): void {
    this.slowShare = 0;
  }

  note(byteCount: number, seconds: number): void {
    const overrunS = Math.min(LONGEST_WAIT_S, Math.max(0, seconds - CACHED_READ_S - byteCount / CACHED_BYTES_PER_S));
    this.wasLastSlow = overrunS > 0;
    this.slowShare += NEWEST_WEIGHT * (Math.sign(overrunS) - this.slowShare);
    this.waitS += NEWEST_WEIGHT * (overrunS - this.waitS);
    if (this.isSlow) this.waitedS += overrunS;
  }
}

const paces = new Map<number, StoragePace>();

/** Files on one device share a pace, so what one has shown serves the next. */
export function paceOfDevice(device: number): StoragePace {
  if (!paces.has(device)) paces.set(device, new StoragePace());
  return paces.get(device) as StoragePace;
}
