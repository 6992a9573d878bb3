// What each observing procedure points at, scan by scan and integration by integration.
import type { SpectrumHeader } from "../spectrum/header";
import { mapLooks, offsetBy, type SimulatedMap } from "./map";
import type { SimulatedSetup } from "./setup";
import { positionOf, type SimulatedSource } from "./source";
import { AMBIENT_K, type Look } from "./telescope";

/** An observing mode, with the settings that only it has. */
export type SimulatedMode =
  | { readonly mode: "OnOff" | "OffOn" | "Track" }
  /** A scan of empty sky that is marked as a reference. */
  | { readonly mode: "Off"; readonly fdnums?: readonly number[] }
  /** The reference phase is tuned `throwHz` higher. */
  | { readonly mode: "FSwitch"; readonly throwHz: number }
  /** Two feeds; the first is on the source in the first scan. */
  | { readonly mode: "Nod" | "BeamSwitch"; readonly fdnums?: readonly [number, number] }
  /** FDNUM 0 is on the source at SUBREF_STATE −1 and FDNUM 1 at +1; one integration passes between positions. */
  | { readonly mode: "SubBeamNod"; readonly integrationsPerPosition?: number }
  /** A VANE and a SKY scan. The vane adds the ambient temperature, 280 K, which is thus the true Tcal. */
  | { readonly mode: "Vane"; readonly fdnums?: readonly number[] }
  /** Sky, Cold1 and Cold2 in turn, for two feeds, with loads of 280 K and 50 K. */
  | { readonly mode: "Calseq" }
  /** On the fly: a scan per row, centred on the source, with `integrations` points in each. */
  | SimulatedMap;

/** One observing procedure of a simulation: a `mode`, its `source`, and the `integrations` in each scan. */
export type SimulatedProcedure = SimulatedMode & {
  /** What the telescope observes. */
  readonly source: SimulatedSource;
  /** How many integrations each scan has; 3 by default. */
  readonly integrations?: number;
};

export interface ScanPlan {
  readonly header: Partial<SpectrumHeader>;
  looks(integration: number): Look[];
}

const OFF_SOURCE_DEG = 3;
const COLD_LOAD_K = 50;
const ZERO_CELSIUS_K = 273.15;

const bothPhases = (look: Look, throwHz: number): Look[] => [
  look,
  { ...look, throwHz, header: { ...look.header, sig_state: 0 } },
];

export function scanPlans(procedure: SimulatedProcedure, setup: SimulatedSetup, integrations: number): ScanPlan[] {
  const on = positionOf(procedure.source);
  const off = offsetBy(on, OFF_SOURCE_DEG, 0);
  const steady = (header: ScanPlan["header"], ...looks: Look[]): ScanPlan => ({ header, looks: () => looks });
  const feed = (feed_num: number, onSource: boolean, header: Look["header"] = {}): Look => ({
    pointing: onSource ? on : off,
    header: { feed_num, ...header },
  });
  const frequencySwitched = { switch_state: "FSWITCH", switch_sig: setup.tcalK > 0 ? "FSW12" : "FSW12NOCAL" };

  switch (procedure.mode) {
    case "Track":
      return [steady({}, { pointing: on })];
    case "Off":
      return [steady({ procscan: "OFF" }, ...(procedure.fdnums ?? [0]).map((fdnum) => feed(fdnum, false)))];
    case "OnOff":
    case "OffOn":
      return (procedure.mode === "OnOff" ? ["ON", "OFF"] : ["OFF", "ON"]).map((procscan) =>
        steady(
          { procedure: procedure.mode, procscan, switch_state: `PSWITCH${procscan}` },
          { pointing: procscan === "ON" ? on : off },
        ),
      );
    case "FSwitch":
      return [steady(frequencySwitched, ...bothPhases({ pointing: on }, procedure.throwHz))];
    case "Nod":
    case "BeamSwitch":
      return [0, 1].map((tracked) => {
        const switched = procedure.mode === "BeamSwitch";
        const looks = (procedure.fdnums ?? [0, 1]).flatMap((fdnum, beam) =>
          (switched ? [1, 0] : [1]).map((sig_state) =>
            feed(fdnum, (beam === tracked) === (sig_state === 1), { sig_state, feedxoff: (beam - tracked) * 0.1 }),
          ),
        );
        return steady(
          { procedure: "Nod", procscan: `BEAM${tracked + 1}`, switch_state: switched ? "BSWITCH" : "NONE" },
          ...looks,
        );
      });
    case "SubBeamNod": {
      const period = (procedure.integrationsPerPosition ?? 3) + 1;
      const looks = (integration: number) => {
        const subref_state = integration % period === period - 1 ? 0 : integration % (2 * period) < period ? 1 : -1;
        return [0, 1].map((fdnum) => feed(fdnum, subref_state === 2 * fdnum - 1, { subref_state }));
      };
      return [{ header: { procedure: "SubBeamNod" }, looks }];
    }
    case "Vane": {
      const looks = (procedure.fdnums ?? [0, 1]).map((fdnum) => feed(fdnum, false));
      const common = { twarm: AMBIENT_K - ZERO_CELSIUS_K, procseqn: 1, procsize: 1 };
      return [
        steady(
          { ...common, source: "VANE", calposition: "Vane" },
          ...looks.map((look) => ({ ...look, loadK: AMBIENT_K })),
        ),
        steady({ ...common, source: "SKY", calposition: "Observing" }, ...looks),
      ];
    }
    case "Calseq": {
      const looks = (integration: number) => {
        const step = Math.floor((3 * integration) / integrations);
        const calposition = ["Observing", "Cold1", "Cold2"][step];
        return [0, 1].map((fdnum) => ({
          ...feed(fdnum, false, { calposition }),
          loadK: step === 0 ? 0 : step === fdnum + 1 ? COLD_LOAD_K : AMBIENT_K,
        }));
      };
      return [{ header: { procedure: "CALSEQ", twarm: AMBIENT_K, tcold: 18 }, looks }];
    }
    case "Map": {
      const { direction, throwHz } = procedure;
      const header = {
        procedure: direction === "Dec" ? "DecLatMap" : "RALongMap",
        proctype: "MAP",
        ...(throwHz !== undefined && frequencySwitched),
      };
      const phasesOf = (look: Look) => (throwHz === undefined ? look : bothPhases(look, throwHz));
      return mapLooks(procedure, on, integrations, setup.seed).map((looksAt) => ({
        header,
        looks: (integration) => looksAt(integration).flatMap(phasesOf),
      }));
    }
  }
}
