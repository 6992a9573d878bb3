import { SECONDS_PER_DAY, parseDateTime } from "../sky/time";
import type { Spectrum } from "../spectrum/spectrum";
import { asList, asNumber, asText, checkedOptions, type Checks } from "../support/arguments";
import { UserError } from "../support/user-error";
import { SETUP_CHECKS, asProcedure } from "./observation-checks";
import { scanPlans, type SimulatedProcedure } from "./procedures";
import type { SimulatedSetup } from "./setup";
import { SimulatedTelescope } from "./telescope";

/** A simulated observation: the receiver, the spectrometer and what they observe. */
export interface SimulatedObservation extends Partial<SimulatedSetup> {
  /** The observing procedures, in the order in which they run. */
  readonly procedures: readonly SimulatedProcedure[];
  /** The number of the first scan; 1 by default. */
  readonly firstScan?: number;
  /**
   * When the first scan begins, in UTC. At the default, `2024-02-10T05:00:00`, right ascension 7h to 12h stands high
   * over Green Bank.
   */
  readonly start?: string;
}

const DEFAULT_INTEGRATIONS = 3;
const SLEW_SECONDS = 10;

const OBSERVATION_CHECKS: Checks<SimulatedObservation> = {
  procedures: asList(asProcedure),
  firstScan: asNumber({ whole: true }),
  start: asText,
  ...SETUP_CHECKS,
};

/** The raw rows of an observation whose truth is known, in the order in which they are taken. */
export function* simulateRows(observation: SimulatedObservation): Generator<Spectrum> {
  const checked = checkedOptions("A simulation", observation, OBSERVATION_CHECKS, ["procedures"]);
  const { procedures, firstScan = 1, start = "2024-02-10T05:00:00", ...setup } = checked;
  const telescope = new SimulatedTelescope(setup);
  let mjd = parseDateTime(start)?.mjd;
  if (mjd === undefined) throw new UserError(`'${start}' is no date and time.`, "Write it as 2024-02-10T05:00:00.");
  let scan_number = firstScan;
  for (const procedure of procedures) {
    const integrations = procedure.integrations ?? DEFAULT_INTEGRATIONS;
    const plans = scanPlans(procedure, telescope.setup, integrations);
    for (const [index, plan] of plans.entries()) {
      const header = { scan_number: scan_number++, procseqn: index + 1, procsize: plans.length, ...plan.header };
      const rowsOf = telescope.startScan(procedure.source, mjd, header);
      for (let integration = 0; integration < integrations; integration++)
        yield* rowsOf(integration, plan.looks(integration));
      mjd += (Math.ceil(integrations * telescope.setup.integrationSeconds) + SLEW_SECONDS) / SECONDS_PER_DAY;
    }
  }
}
