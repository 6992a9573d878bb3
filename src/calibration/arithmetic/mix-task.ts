/**
 * The numbers of a task of threads/mixing.worker.ts. Its bytes start as the flagged ranges of the two records, each as its
 * first and last channel in 32 bits, and end as the mixed row.
 */
export const MIX_TASK = {
  offPosition: 0,
  onPosition: 1,
  channelCount: 2,
  offFactor: 3,
  offRangeCount: 4,
  onRangeCount: 5,
  offOverStep: 6,
} as const;
