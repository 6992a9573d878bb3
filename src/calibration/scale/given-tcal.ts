// What tcal= means for the rows of one scan, feed and polarization.
import type { Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { valueForBeam, type BeamOrder } from "./beam-values";
import { keep } from "../measurement";
import { meanOf, weighing } from "../measurement-sum";
import { listOf } from "../options";
import type { Phase, ScanRows } from "../scan-rows";
import { bandTcal, smoothedAcrossBand, type BandTcal } from "../tcal/band-tcal";
import { asTcal, isTcalCurve, type TcalCurve, type TcalInput } from "../tcal/tcal-curves";
import type { PowerReader } from "../total-power";

export interface GivenTcal {
  /** What stands in for the header's TCAL. */
  readonly meanK: number;
  /** Set if it depends on frequency. */
  readonly curves?: readonly TcalCurve[];
  readonly origin?: string;
}

export function givenTcal(
  rows: ScanRows,
  options: BeamOrder & { readonly tcal?: TcalInput },
  reporter: Reporter,
): GivenTcal | undefined {
  if (options.tcal === undefined) return undefined;
  const tcal = asTcal("tcal", options.tcal);
  if (typeof tcal === "number") return { meanK: tcal };
  const list: readonly (number | TcalCurve)[] = tcal;
  if (list.every(isTcalCurve)) {
    const { meanK, origin } = bandTcal(list, rows.source.header(rows.records[0]), rows.channelCount, reporter);
    return { meanK, origin, curves: list };
  }
  if ([options.feeds, options.plnum].every((given) => listOf(given ?? 0).length === list.length)) {
    throw new UserError(
      `The ${list.length} values of tcal could be for the feeds or for the polarizations.`,
      "Give one for each polarization of each feed.",
    );
  }
  return { meanK: valueForBeam("tcal", list as readonly number[], rows, options) };
}

/**
 * Ta(ν) = Tcal(ν) · (sig − ref) / D(ν), with D the reference's diode step, is Tsys(ν) · (sig − ref) / ref with
 * Tsys(ν) = Tcal(ν) · ref / D. This gives that Tsys(ν) over the usual single Tsys, from the mean of the reference.
 * Each integration keeps its own level, and shares this shape.
 */
export function tsysShape(reader: PowerReader, phases: readonly Phase[], tcal: BandTcal): Float64Array {
  const meanMix = (mix: "totalPower" | "deflection") =>
    keep(() => meanOf(reader.rows, weighing(true), phases, (phase) => reader.requireTsys(reader.power(phase, mix))));
  const power = meanMix("totalPower");
  const halfStep = meanMix("deflection").data;
  const stepOverPower = smoothedAcrossBand(Float64Array.from(halfStep, (half, i) => (2 * half) / power.data[i]));
  return tcal.kelvins.map((kelvins, i) => kelvins / stepOverPower[i] / power.tsys);
}
