import { defineCommand, flagPointing, flagRfi, flagSpurs, integers, real, text, toggle } from "../../src/index";
import { keepOption } from "../parts/records";
import { flaggedSource } from "./flag";

const percent = (part: number, whole: number, digits: number) => ((100 * part) / whole || 0).toFixed(digits);

function table(titles: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const lines = [titles, ...rows].map((cells) => cells.map(String));
  const widths = titles.map((_, column) => lines.reduce((most, cells) => Math.max(most, cells[column].length), 0));
  return lines.map((cells) => cells.map((cell, column) => cell.padStart(widths[column])).join("  ")).join("\n");
}

export const flagspurs = defineCommand({
  name: "flagspurs",
  summary: "Flag the spurs of raw VEGAS data, in place of the present VEGAS_SPUR rules.",
  details:
    "Spurs are blanked only through rules, which the observatory writes with the data. This writes them anew, one " +
    "for each scan, IF and feed, from the VSPRVAL, VSPDELT and VSPRPIX columns.",
  options: {
    flagcenteradc: toggle({ help: "Also flag the centre spur, which is normally interpolated over already." }),
  },
  examples: ["flagspurs"],
  run(workspace, { flagcenteradc }) {
    const source = flaggedSource(workspace, "flagspurs", false);
    const count = flagSpurs(source, { centre: flagcenteradc, reporter: workspace.console });
    workspace.console.note(`${count} VEGAS_SPUR rule(s) computed.`);
  },
});

export const qdflag = defineCommand({
  name: "qdflag",
  summary: "Flag the integrations in which the wind pushed the beam off the source.",
  details:
    "An integration is flagged where the quadrant detector's |QD_XEL| exceeds thresh times a beam of 740/GHz " +
    "arcseconds. Readings with a non-zero QD_BAD are not used.",
  args: { scans: integers({ optional: true, help: "The scans; all by default." }) },
  options: {
    thresh: real({ default: 0.2, min: 0, help: "The largest pointing error that passes, in beam widths." }),
    idstring: text({ default: "QD_BAD", help: "The name of the rules." }),
    flag_qd_bad: toggle({ help: "Also flag the integrations whose QD_BAD is not zero." }),
    ...keepOption,
  },
  examples: ["qdflag, [152, 153], thresh=0.1"],
  run(workspace, { scans, thresh: threshold, idstring: id, flag_qd_bad: flagBadReadings, keep }) {
    const source = flaggedSource(workspace, "qdflag", keep);
    const sources = flagPointing(source, { scans, threshold, id, flagBadReadings, reporter: workspace.console });
    const rows = sources.map(({ source: name, seconds, flaggedSeconds, badReadingSeconds }) => [
      ...[name, seconds.toFixed(1), flaggedSeconds.toFixed(1)],
      ...[percent(flaggedSeconds, seconds, 1), percent(badReadingSeconds, seconds, 1)],
    ]);
    if (rows.length > 0)
      workspace.console.print(table(["Source", "Time (s)", "Flagged (s)", "Flagged %", "QD_BAD %"], rows));
    return sources;
  },
});

export const flagrfi = defineCommand({
  name: "flagrfi",
  summary: "Find interference that comes and goes, and flag it.",
  details:
    "Each channel is compared with its own median over the scan, so the bandpass and a steady line are spared. " +
    "Excess power is sought in windows of 1 to 64 channels, of 2 to 8 integrations, and across the whole band, " +
    "against the noise measured by robust statistics. The result is ordinary rules, which replace those of an " +
    "earlier run; unflag, 'AUTO_RFI' removes them. A carrier that never varies looks like a line, and is not found.",
  args: { scans: integers({ optional: true, help: "The scans; all by default." }) },
  options: {
    threshold: real({ default: 5.5, min: 3, help: "In standard deviations of the noise." }),
    idstring: text({ default: "AUTO_RFI", help: "The name of the rules." }),
    maps: toggle({ help: "Also search map scans, where a line that the beam crosses may be flagged." }),
    ...keepOption,
  },
  examples: ["flagrfi", "flagrfi, [152, 153], threshold=5"],
  run(workspace, { scans, threshold, idstring: id, maps, keep }) {
    const found = flagRfi(flaggedSource(workspace, "flagrfi", keep), {
      scans,
      threshold,
      id,
      maps,
      reporter: workspace.console,
    });
    const rows = found.map(({ scan, samples, flaggedSamples, rules }) => [
      scan,
      flaggedSamples,
      percent(flaggedSamples, samples, 3),
      rules,
    ]);
    workspace.console.print(table(["Scan", "Flagged samples", "Flagged %", "Rules"], rows));
    if (found.some(({ rules }) => rules > 0)) workspace.console.note(`unflag, '${id}' takes these flags back.`);
    return found;
  },
});
