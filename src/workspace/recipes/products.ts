// Origins for what is made without the recorder.
import { Container } from "../../spectrum/container";
import { gap, intactOrigin, samplesDigest, sealOf } from "../../spectrum/origins/origin";
import type { Spectrum } from "../../spectrum/spectrum";
import { GBT_VERSION, Needs, type CallBody } from "./nodes";

/** Names the command that made some containers, for those of them that it did not merely copy or have others make. */
export function markUnrecorded(values: readonly unknown[], describe: () => string): void {
  for (const value of values) {
    if (!(value instanceof Container) || value.nchan === 0 || intactOrigin(value)) continue;
    value.origin = gap(`"${describe()}" filled a buffer with values that no recorded command made`);
  }
}

/** The calculator's stack outlasts a command, so each operation is recorded as a command that starts from nothing. */
export function noteCalculation(result: Spectrum, operands: readonly unknown[], word: string): void {
  const needs = new Needs();
  const items = [...operands, `${word} >#0 drop`].map((item) => needs.argument(item) ?? []);
  const slot = result.isContinuum ? "c0" : "s0";
  const digest = samplesDigest(result.data);
  const body: CallBody = {
    kind: "call",
    command: "rpn",
    version: GBT_VERSION,
    ...(result.isContinuum && { isContinuum: true }),
    given: Object.fromEntries(items.entries()),
    writes: { [slot]: digest },
  };
  result.origin = { node: { body, needs: needs.nodes }, slot, index: 0, seal: sealOf(result, digest) };
  for (const operand of operands) {
    if (operand instanceof Container) result.linkedHistory = result.linkedHistory.joinedWith(operand.linkedHistory);
  }
}
