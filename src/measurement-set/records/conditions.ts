// The optional SYSCAL and WEATHER tables. A spectrum takes the entry that lies nearest to it in time.
import type { Column } from "../tables/column";
import { keywordText } from "../tables/keywords";
import type { Table } from "../tables/table";
import { timelines } from "./timeline";

/** A Tsys spectrum can be as long as the data, so its mean rests on this many channels, spread evenly. */
const MOST_TSYS_CHANNELS = 128;

function meanTsysK(column: Column, row: number, hand: number): number {
  const [handCount = 0, channelCount = 1] = column.cell(row)?.shape ?? [];
  // There is a value for each receptor, so of four products the last belongs to the second one.
  const receptor = Math.min(hand, handCount - 1);
  const step = Math.ceil(channelCount / MOST_TSYS_CHANNELS);
  let sumK = 0;
  let count = 0;
  for (let channel = step >> 1; receptor >= 0 && channel < channelCount; channel += step) {
    const tsysK = column.number(row, receptor + handCount * channel);
    if (!(tsysK > 0 && tsysK < Infinity)) continue;
    sumK += tsysK;
    count++;
  }
  return sumK / count;
}

export type TsysFinder = (antenna: number, window: number, hand: number, timeS: number) => number;

/** It gives NaN where the set has no Tsys. */
export function tsysFinder(table: Table | undefined): TsysFinder {
  const columns = ["TSYS", "TSYS_SPECTRUM"].flatMap((name) => table?.optionalColumn(name) ?? []);
  if (!table || columns.length === 0) return () => NaN;
  const antennas = table.numbers("ANTENNA_ID");
  const windows = table.numbers("SPECTRAL_WINDOW_ID");
  const byInput = timelines(table, (row) => `${antennas[row]} ${windows[row]}`);
  const known = new Map<number, number[]>();
  return (antenna, window, hand, timeS) => {
    const row = byInput.get(`${antenna} ${window}`)?.nearestRow(timeS);
    if (row === undefined) return NaN;
    const byHand = known.get(row) ?? [];
    known.set(row, byHand);
    return (byHand[hand] ??= columns.reduce((tsysK, column) => tsysK || meanTsysK(column, row, hand), NaN));
  };
}

export type WeatherColumn = "TEMPERATURE" | "PRESSURE" | "REL_HUMIDITY";
export type WeatherFinder = (name: WeatherColumn, timeS: number) => number;

/** It gives K, Pa or a fraction from 0 to 1, and NaN where the set has no reading. */
export function weatherFinder(table: Table | undefined): WeatherFinder {
  const timeline = table && timelines(table, () => "all").get("all");
  if (!table || !timeline) return () => NaN;
  return (name, timeS) => {
    const column = table.optionalColumn(name);
    const row = timeline.nearestRow(timeS);
    if (!column || table.optionalColumn(`${name}_FLAG`)?.number(row)) return NaN;
    // The standard units are hPa and per cent.
    const isInPascals = keywordText(column.keywords, "QuantumUnits") === "Pa";
    const scale = { TEMPERATURE: 1, PRESSURE: isInPascals ? 1 : 100, REL_HUMIDITY: 0.01 }[name];
    return column.number(row) * scale;
  };
}
