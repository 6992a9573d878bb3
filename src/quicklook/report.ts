// The report: one page with no script and nothing to fetch.
import path from "node:path";
import { summarize } from "../numeric/statistics";
import type { Figure, PlotRange } from "../plot/figure";
import { renderSvg } from "../plot/export/svg";
import { spectraFigure, spectraSvg } from "../plot/spectra/spectra-figure";
import { spectralAxis } from "../spectrum/axis";
import type { Spectrum } from "../spectrum/spectrum";
import { groupsOf } from "../support/groups";
import { describeIntegers } from "../support/number-lists";
import { featureList } from "./feature-list";
import { Html, html } from "./html";
import type { Average, ScanUse } from "./reduce";
import { REPORT_STYLE } from "./report-style";
import { digits, fixed, hasRest, reducedUnit, unitOf } from "./report-text";

const MAX_NOTES = 12;
const EDGE_SHARE = 0.04;
const FIGURE_POINTS = { width: 440, height: 210 };

const nameOf = ({ source }: Spectrum) => source || "(no name)";

/** With its folder, because sessions often give their files one name. */
const shortName = (file: string) => path.join(path.basename(path.dirname(file)), path.basename(file));

/** One row of the table of averages, as text. */
export function overviewOf(average: Average, showsFiles: boolean): Record<string, string> {
  const { number, calibrated, reduced, method, scans, dataSets, baseline, noise, warningCount } = average;
  // Raw data carry a Tsys of 1 until one is measured.
  const knowsTsys = calibrated.tsys > 0 && calibrated.tsys !== 1;
  return {
    "#": String(number),
    Source: nameOf(calibrated),
    IF: String(calibrated.if_number),
    "Rest (GHz)": hasRest(calibrated) ? fixed(calibrated.line_rest_frequency / 1e9, 4) : "–",
    Method: method,
    Scans: describeIntegers(scans, 4),
    "Time (s)": digits(calibrated.exposure, 4),
    "Tsys (K)": knowsTsys ? fixed(calibrated.tsys, 1) : "–",
    RMS: baseline ? `${digits(baseline.rms)} ${unitOf(calibrated)}`.trim() : "–",
    "Smoothed to (kHz)": digits(Math.abs(reduced.frequency_interval) / 1e3, 4),
    "RMS/expected": noise ? fixed(noise.ratio, 2) : "–",
    Features: baseline ? String(baseline.features.length) : "–",
    Warnings: String(warningCount),
    ...(showsFiles && {
      Data: shortName(dataSets[0]) + (dataSets.length > 1 ? ` and ${dataSets.length - 1} more` : ""),
    }),
  };
}

/** The range of the samples away from the band's edges, which are often wild. */
function innerRange({ data, nchan }: Spectrum): PlotRange | undefined {
  const edge = Math.floor(EDGE_SHARE * nchan);
  const { min, max } = summarize(data.subarray(edge, nchan - edge));
  const margin = 0.08 * (max - min);
  return margin > 0 ? [min - margin, max + margin] : undefined;
}

/** The velocity that the observer's catalogue gave, in the frame and definition of the header, as the axis is. */
function withCatalogueVelocity(figure: Figure, velocityKmps: number): Figure {
  const rule = { kind: "rule", axis: "x", at: velocityKmps, colour: "blue", dash: "dashed" } as const;
  return { ...figure, panels: figure.panels.map((panel) => ({ ...panel, layers: [rule, ...panel.layers] })) };
}

function reducedFigure({ reduced, baseline, boxcarChannels }: Average): Html {
  const unit = reducedUnit(reduced);
  // Beyond its regions the baseline is extrapolated, and would set the scale.
  const span = baseline && [baseline.regions[0][0], baseline.regions[baseline.regions.length - 1][1]];
  const [low, high] = span?.map(spectralAxis(reduced, { unit }).toX).sort((a, b) => a - b) ?? [];
  const figure = spectraFigure([reduced], {
    header: "none",
    unit,
    xRange: span && [low, high],
    regions: baseline?.regions,
  });
  const velocityKmps = reduced.source_velocity / 1e3;
  const [left, right] = span ? [low, high] : [0, reduced.nchan - 1].map(spectralAxis(reduced, { unit }).toX);
  const hasVelocity = unit === "km/s" && Number.isFinite(velocityKmps);
  const isMarked = hasVelocity && (velocityKmps - left) * (velocityKmps - right) <= 0;
  const shown = isMarked ? withCatalogueVelocity(figure, velocityKmps) : figure;
  const svg = renderSvg(shown, { ...FIGURE_POINTS, theme: "light", grain: 1 });
  const catalogue =
    hasVelocity &&
    ` The catalogue velocity, ${digits(velocityKmps, 6)} km/s, ${isMarked ? "is the dashed line" : "lies outside the plot"}.`;
  const steps = [
    boxcarChannels > 1 && `smoothed over ${boxcarChannels} channels`,
    baseline && `less a baseline of order ${baseline.order} fitted to the shaded ranges`,
  ].filter(Boolean);
  return html`<figure>
    ${new Html(svg)}
    <figcaption>The same${steps.map((step) => `, ${step}`)}.${catalogue}</figcaption>
  </figure>`;
}

export function noteList(notes: readonly string[]): Html | false {
  const items = notes.map((note) => html`<li>${note}</li>`);
  const more =
    notes.length > MAX_NOTES &&
    html`<li>
      <details>
        <summary>And ${notes.length - MAX_NOTES} more</summary>
        <ul>
          ${items.slice(MAX_NOTES)}
        </ul>
      </details>
    </li>`;
  return (
    notes.length > 0 &&
    html`<ul class="notes">
      ${items.slice(0, MAX_NOTES)}${more}
    </ul>`
  );
}

export function averageSection(average: Average, showsFiles: boolean): Html {
  const { number, calibrated, reduced, baseline, method, scans, dataSets, notes, script } = average;
  const files = showsFiles && ` of ${dataSets.map(shortName).join(", ")}`;
  const rest = hasRest(calibrated) && `, ${digits(calibrated.line_rest_frequency / 1e6, 9)} MHz`;
  const caption = method === "total power" ? "Not calibrated" : method === "as stored" ? "As stored" : "As calibrated";
  return html`<section id="average-${number}">
    <h3>${number}. ${nameOf(calibrated)} <small>IF ${calibrated.if_number}${rest}</small></h3>
    <p>
      ${scans.length > 1 ? "Scans" : "Scan"} ${describeIntegers(scans)}${files}; ${method}; polarization
      ${calibrated.polarization}. ${average.fluxScale ?? ""}
    </p>
    <div class="figures">
      <figure>
        ${new Html(spectraSvg([calibrated], { ...FIGURE_POINTS, yRange: innerRange(calibrated) }))}
        <figcaption>${caption}: all ${calibrated.nchan} channels.</figcaption>
      </figure>
      ${reducedFigure(average)}
    </div>
    ${baseline && featureList(reduced, baseline)}${noteList(notes)}
    <details>
      <summary>Commands</summary>
      <pre>${script.join("\n")}</pre>
    </details>
  </section> `;
}

function table(headings: readonly string[], rows: readonly (readonly (Html | string | number)[])[]): Html {
  const body = rows.map(
    (cells) =>
      html`<tr>
        ${cells.map((cell) => html`<td>${cell}</td>`)}
      </tr> `,
  );
  const head = headings.map((heading) => html`<th>${heading}</th>`);
  return html`<div class="table">
    <table>
      <thead>
        <tr>
          ${head}
        </tr>
      </thead>
      <tbody>
        ${body}
      </tbody>
    </table>
  </div>`;
}

const linkTo = (number: number | string) => html`<a href="#average-${number}">${number}</a> `;

function whyUnused({ isWanted, problems }: ScanUse): string {
  if (!isWanted) return "not asked for";
  return problems.size > 0 ? "not used" : "not used: a reference that no scan needed";
}

function scanTable(uses: readonly ScanUse[]): Html {
  const rows = uses.map(({ summary: scan, averages, problems, isLoad }, i) => [
    scan.scan,
    scan.source,
    scan.procedure,
    scan.procseqn,
    scan.timestamp.replace(/^(\d+)_(\d+)_(\d+)_/, "$1-$2-$3 "),
    `${scan.ifCount} × ${scan.feedCount} × ${scan.integrationCount}`,
    fixed(scan.elevationDeg, 1),
    html`${[...averages].map(linkTo)}${isLoad ? "(load)" : averages.size === 0 && whyUnused(uses[i])}
    ${[...problems].map((problem) => html`<div class="problem">${problem}</div>`)}`,
  ]);
  const headings = ["Scan", "Source", "Procedure", "Step", "Start (UTC)", "IFs × feeds × integrations", "El (°)", "In"];
  return html`<h3>${uses[0].dataSet}</h3>
    ${table(headings, rows)}`;
}

export interface Report {
  readonly title: string;
  readonly overview: readonly Record<string, string>[];
  readonly sections: readonly Html[];
  readonly maps: readonly Html[];
  readonly uses: readonly ScanUse[];
  readonly warnings: readonly string[];
  readonly script: string;
  readonly scriptName: string;
}

export function reportPage({ title, overview, sections, maps, uses, warnings, script, scriptName }: Report): string {
  const rows = overview.map(({ "#": number, ...cells }) => [linkTo(number), ...Object.values(cells)]);
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width" />
        <meta
          http-equiv="Content-Security-Policy"
          content="default-src 'none'; img-src data:; style-src 'unsafe-inline'"
        />
        <title>Quick look at ${title}</title>
        <style>
          ${new Html(REPORT_STYLE)}
        </style>
      </head>
      <body>
        <h1>Quick look at ${title}</h1>
        <p class="lead">
          Every choice here was automatic. Before you publish a number, check it:
          <a href="#script">${scriptName}</a> holds the commands, ready to edit.
        </p>
        ${noteList(warnings)}
        ${
          maps.length > 0 &&
          html`<h2>Maps</h2>
            ${maps}`
        }
        <h2>Averages</h2>
        ${table(Object.keys(overview[0]), rows)} ${sections}
        <h2>Scans</h2>
        ${groupsOf(uses, ({ dataSet }) => dataSet).map(scanTable)}
        <h2 id="script">Script</h2>
        <pre>${script}</pre>
      </body>
    </html> `.text;
}
