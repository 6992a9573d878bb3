import { Accumulator } from "../spectrum/averaging/accumulator";
import { Container } from "../spectrum/container";
import { UserError } from "../support/user-error";
import { revert, type Change } from "./checkpoint";

const MAX_STEPS = 100;
const MAX_BYTES = 32 * 2 ** 20;

interface Step {
  readonly command: string;
  readonly changes: readonly Change[];
  readonly bytes: number;
}

/** What the latest commands did to containers and accum buffers. */
export class UndoHistory {
  /** Newest first. Replaced, never changed in place. */
  state: readonly Step[] = [];

  record(command: string, changes: readonly Change[]): void {
    const bytes = changes.reduce((sum, [, , before]) => sum + bytesOf(before), 0);
    const steps = [{ command, changes, bytes }, ...this.state];
    const most = Math.min(steps.length, MAX_STEPS);
    let count = 1;
    for (let total = bytes; count < most && (total += steps[count].bytes) <= MAX_BYTES;) count++;
    this.state = steps.slice(0, count);
  }

  /** Takes back the latest commands, and returns them as they were typed. */
  undo(count: number): string[] {
    const { length } = this.state;
    if (length === 0)
      throw new UserError("There is nothing to undo.", "Only commands that changed a buffer can be undone.");
    if (count > length)
      throw new UserError(`Only ${length} command(s) can be undone.`, `Give a count of at most ${length}.`);
    const steps = this.state.slice(0, count);
    for (const { changes } of steps) revert(changes);
    this.state = this.state.slice(count);
    return steps.map(({ command }) => command);
  }
}

function bytesOf(value: unknown): number {
  if (value instanceof Container) return value.data.byteLength;
  if (value instanceof Accumulator)
    return value.data_ptr.value.byteLength + value.wt_ptr.value.byteLength + bytesOf(value.template);
  return ArrayBuffer.isView(value) ? value.byteLength : 0;
}
