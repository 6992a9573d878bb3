import { openBytes } from "../../fits/byte-source";
import { readHeader } from "../../fits/header-parser";
import { hasSpurFields, spurChannels, type SpurFields } from "../../spectrum/spurs";
import { asReporter, asToggle, checkedOptions } from "../../support/arguments";
import { withCleanup } from "../../support/cleanup";
import { groupsOf } from "../../support/groups";
import { describeIntegers } from "../../support/number-lists";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { UserError } from "../../support/user-error";
import { recordsIn, type RecordHolder, type RecordSource } from "../record-source";
import { COMPUTED_SPURS_MARK, SPUR_ID } from "../flags/flag-file";
import { scanRule } from "../flags/new-rule";
import { rangesOf } from "../flags/ranges";
import type { PlacedRule } from "../flags/rule-index";

/** The options of `flagSpurs`. */
export interface SpurFlagOptions {
  /** Also flag the centre spur, which the observatory has normally interpolated over. */
  readonly centre?: boolean;
  /** Receives the warnings. */
  readonly reporter?: Reporter;
}

/**
 * Replaces the VEGAS_SPUR rules of raw VEGAS files by one for each scan, IF and feed, computed from the rows' spur
 * columns. Returns the number of rules written.
 */
export function flagSpurs(data: RecordHolder | RecordSource, options: SpurFlagOptions = {}): number {
  const source = recordsIn("flagSpurs", data);
  const { centre = false, reporter = defaultReporter } = checkedOptions("flagSpurs", options, {
    centre: asToggle,
    reporter: asReporter,
  });
  const isRaw = source.files.map(isRawVegas);
  if (!isRaw.includes(true)) {
    throw new UserError(
      `${source.path} is not raw VEGAS data from the observatory's filler, so its spurs cannot be flagged.`,
      "Flag the channels with flag, or interpolate over them with spurinterp.",
    );
  }
  const others = source.files.filter((_, position) => !isRaw[position]);
  if (others.length > 0) reporter.warn(`${others.join(", ")}: not raw VEGAS data, so no spurs are flagged there.`);

  const { file } = source.flags.recordPlaces();
  const [scan, ifnum, fdnum, nchan] = (["scan", "ifnum", "fdnum", "numchn"] as const).map((name) =>
    source.numbers(name),
  );
  const [vsprval, vsprpix, vspdelt] = (["vsprval", "vsprpix", "vspdelt"] as const).map((name) => source.field(name));
  const setupOf = (r: number) => [vsprval[r], vsprpix[r], vspdelt[r], nchan[r]].join();
  const beams = groupsOf(
    [...file.keys()].filter((r) => isRaw[file[r]]),
    (r) => [file[r], scan[r], ifnum[r], fdnum[r]].join(),
  );
  const unusable = new Set<number>();
  const rules = beams.flatMap((records) => {
    const setups = groupsOf(records, setupOf);
    return setups.flatMap((alike): PlacedRule[] => {
      const [r] = alike;
      const fields = { vsprval: vsprval[r], vsprpix: vsprpix[r], vspdelt: vspdelt[r] };
      if (!describesBand(fields, nchan[r])) {
        unusable.add(scan[r]);
        return [];
      }
      const wanted = spurChannels(fields, nchan[r], { centre });
      if (wanted.length === 0) return [];
      const rule = scanRule({
        scans: [scan[r]],
        ifnum: [ifnum[r]],
        fdnum: [fdnum[r]],
        channels: rangesOf(wanted),
        id: SPUR_ID,
      });
      // A scan number that recurs with another set-up has other spurs each time.
      const own =
        setups.length > 1 ? rangesOf(alike.map((one) => source.flags.recordPlaces().recordInFile[one])) : undefined;
      return [{ file: file[r], rule: { ...rule, records: own } }];
    });
  });
  if (unusable.size > 0) {
    reporter.warn(
      `VSPRVAL, VSPDELT and VSPRPIX make no sense in scan ${describeIntegers(unusable)}, so no spurs are computed there.`,
    );
  }
  const isReplaced = ({ rule, file: position }: PlacedRule) =>
    rule.id === SPUR_ID && isRaw[position] && !rule.scans?.some(([first]) => unusable.has(first));
  source.flags.change(rules, source.flags.rules.filter(isReplaced), COMPUTED_SPURS_MARK);
  return rules.length;
}

/** VSPRPIX is the band's centre channel. If it lies outside, the values are garbage or belong to other channels. */
function describesBand(fields: SpurFields, nchan: number): boolean {
  return hasSpurFields(fields) && fields.vsprpix >= -1 && fields.vsprpix <= nchan;
}

function isRawVegas(file: string): boolean {
  const bytes = openBytes(file);
  const primary = withCleanup(
    () => bytes.close(),
    () => readHeader(bytes, 0)?.header,
  );
  return Boolean(primary?.has("SDFITVER") && primary.text("INSTRUME")?.trim().toUpperCase() === "VEGAS");
}
