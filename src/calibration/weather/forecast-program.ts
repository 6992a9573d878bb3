// Forecasts from getForecastValues, the observatory's program. It is run without a shell, and is given only numbers.
import { spawnSync } from "node:child_process";
import { recordsIn, type RecordHolder, type RecordSource } from "../../sdfits/record-source";
import { asFileName } from "../../support/arguments";
import { writeFileAtomically } from "../../support/disk/atomic-file";
import { errorCode } from "../../support/file-errors";
import { expandHome } from "../../support/paths";
import { UserError } from "../../support/user-error";
import {
  LOWEST_FORECAST_GHZ,
  bandOf,
  interpolated,
  requireAnswerable,
  type Forecast,
  type ForecastEpoch,
  type WeatherQuantity,
} from "./forecast";
import { parseForecast } from "./forecast-text";

const TIMEOUT_S = 120;
const REMEDY = "Give a saved forecast as weather='FILE', or give tau=.";

const programName = () => expandHome(process.env.GBT_FORECAST || "getForecastValues");

/** Forecasts are hourly, so the hours on either side say all that is known of a moment. */
const hoursAround = (mjd: number) => [0, 1].map((later) => Number(((Math.floor(24 * mjd) + later) / 24).toFixed(5)));
const askedGHz = (frequencyGHz: number) => Number(Math.max(frequencyGHz, LOWEST_FORECAST_GHZ).toFixed(2));

function ask(quantity: WeatherQuantity, mjds: readonly number[], frequenciesGHz: readonly number[]) {
  const program = programName();
  const args = ["-type", quantity, "-timeList", ...mjds, "-freqList", ...frequenciesGHz].map(String);
  const { error, status, stdout, stderr } = spawnSync(program, args, {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
    timeout: 1000 * TIMEOUT_S,
    maxBuffer: 2 ** 26,
    env: process.env,
  });
  if (errorCode(error) === "ENOENT")
    throw new UserError(`${program} is not installed here.`, `Set GBT_FORECAST to its path. Or else: ${REMEDY}`);
  if (errorCode(error) === "ETIMEDOUT") throw new UserError(`${program} gave no answer in ${TIMEOUT_S} s.`, REMEDY);
  if (error) throw new UserError(`${program} could not be run (${errorCode(error)}).`, REMEDY, { cause: error });
  const epochs = parseForecast(stdout, quantity).epochs[quantity];
  if (status === 0 && epochs.length > 0) return epochs;
  const said = `${stderr}\n${stdout}`.split("\n").find((line) => /^\s*[^#\s]/.test(line)) ?? "nothing";
  throw new UserError(
    `${program} gave no ${quantity} for MJD ${mjds[0]}. It said ${JSON.stringify(said.trim().slice(0, 200))}.`,
    REMEDY,
  );
}

/** The program takes seconds, and every scan, feed and polarization of an hour asks the same. */
const answers = new Map<string, readonly ForecastEpoch[]>();

export function programForecast(): Forecast {
  const program = programName();
  return (question, reporter) => {
    requireAnswerable(question);
    const mjds = hoursAround(question.mjd);
    const frequencyGHz = askedGHz(question.frequencyGHz);
    const key = `${program} ${question.quantity} ${mjds[0]} ${frequencyGHz}`;
    const epochs = answers.get(key) ?? ask(question.quantity, mjds, [frequencyGHz]);
    const value = interpolated(program, epochs, { ...question, frequencyGHz }, reporter);
    answers.set(key, epochs);
    return value;
  };
}

/**
 * Asks the observatory's program for the opacity and Tatm at every hour and tuning of the data, and writes them to a
 * file that `weather` takes. Returns how many values it wrote.
 */
export function saveForecast(data: RecordHolder | RecordSource, file: string): number {
  const source = recordsIn("saveForecast", data);
  const name = asFileName("The file", file);
  const distinct = (values: readonly number[]) => [...new Set(values)].sort((a, b) => a - b);
  const mjds = distinct(Array.from(source.field("mjd")).flatMap((mjd) => (mjd > 0 ? hoursAround(mjd) : [])));
  const tuningsGHz = distinct(Array.from(source.field("reference_frequency"), (hz) => askedGHz(hz / 1e9)));
  const frequenciesGHz = tuningsGHz.filter((frequencyGHz) => bandOf(frequencyGHz) >= 0);
  if (mjds.length === 0 || frequenciesGHz.length === 0)
    throw new UserError(`${source.path} has no date and frequency that forecasts cover.`, "Give tau= instead.");
  const lines = (["Opacity", "Tatm"] as const).flatMap((quantity) =>
    ask(quantity, mjds, frequenciesGHz).flatMap(({ mjd, values }) =>
      Array.from(values, ([GHz, value]) => `${quantity}(${GHz},${mjd}) = ${Number.isNaN(value) ? -9999 : value}`),
    ),
  );
  writeFileAtomically(name, ["# From getForecastValues: quantity(GHz,MJD) = value", ...lines, ""].join("\n"));
  return lines.length;
}
