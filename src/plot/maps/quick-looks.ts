// DISH's lookmap, spectramap and contourmap, straight from SDFITS rows.
import { asList, asNumber, asReporter, asText, asToggle, checkedOptions, type Checks } from "../../support/arguments";
import type { Figure, Grid, Layer } from "../figure";
import { smallSpectra } from "../map-layers";
import { extentOf, paddedRange } from "../ranges";
import { defaultReporter, type Reporter } from "../../support/reporter";
import { describeSpan, requireRestFrequency, widthKmps, type CubeSpectralPlace } from "../../imaging/plan/cube-places";
import { withInputs } from "../../imaging/rows/inputs";
import {
  asContours,
  barLabel,
  describeCentre,
  describeLevels,
  imageLayers,
  offsetAxes,
  skyOf,
  type ContourOptions,
} from "./map-figure";
import { ROW_SELECTION_CHECKS, asInputs, type ImagingInput } from "../../imaging/options";
import { temperatureScale, unitOfScale } from "../../imaging/rows/intensity-scale";
import { averageInCells, type Cells } from "../../imaging/pointing-cells";
import { locatePointings, type PointingOptions, type Pointings } from "../../imaging/pointings";

/** The rows that a quick look shows. */
export interface PointingMapOptions extends PointingOptions {
  /** SDFITS files, folders or working sets. */
  readonly infiles: readonly ImagingInput[];
  /** Takes the warnings and the progress. */
  readonly reporter?: Reporter;
}

/** The part of the band that a map of rows shows. */
export interface SpectralRangeOptions {
  /** Two channels, or frequencies or velocities with their unit; all channels if left out. */
  readonly range?: readonly CubeSpectralPlace[];
}

const QUICK_LOOK_CHECKS: Checks<PointingMapOptions> = {
  infiles: asInputs,
  ...ROW_SELECTION_CHECKS,
  refscan: asNumber({ whole: true }),
  xmin: asNumber(),
  xmax: asNumber(),
  ymin: asNumber(),
  ymax: asNumber(),
  reporter: asReporter,
};

interface Drawing extends Pick<Figure, "subtitle" | "facts"> {
  readonly layers: readonly Layer[];
  /** Otherwise offsets have one scale along both axes. */
  readonly fillsWindow?: boolean;
  /** East is to the left. */
  readonly edges: Pick<Grid, "x" | "y">;
}

function quickLook(
  options: PointingMapOptions,
  needs: { needsSpectra: boolean },
  draw: (pointings: Pointings, reporter: Reporter) => Drawing,
): Figure {
  const { infiles, reporter = defaultReporter, refscan } = options;
  return withInputs(infiles, reporter, (inputs) => {
    const pointings = locatePointings(inputs, options, needs, reporter);
    const { layers, edges, subtitle, fillsWindow, facts = [] } = draw(pointings, reporter);
    const { reference, points } = pointings;
    return {
      title: points[0].row.source.texts("source")[points[0].row.record],
      subtitle,
      facts: [
        [refscan === undefined ? "Centre" : `Scan ${refscan}`, describeCentre(reference)],
        ["Rows", String(points.length)],
        ...facts,
      ],
      panels: [
        {
          ...offsetAxes(reference.system, "arcsec", edges.x, edges.y),
          aspect: fillsWindow ? undefined : 1,
          layers,
          sky: skyOf(reference, "SFL", 3600),
        },
      ],
    };
  });
}

/** A cross at each pointing, or each scan's number at its first. */
export function pointingFigure(given: PointingMapOptions & { readonly numbers?: boolean }): Figure {
  const options = checkedOptions("pointingFigure", given, { ...QUICK_LOOK_CHECKS, numbers: asToggle }, ["infiles"]);
  return quickLook(options, { needsSpectra: false }, ({ points, eastArcsec, northArcsec }) => {
    const margin = Math.max(10, 0.06 * (eastArcsec[1] - eastArcsec[0]), 0.06 * (northArcsec[1] - northArcsec[0]));
    const starts = new Map(points.toReversed().map((point) => [point.row.scan_number, point]));
    const layers: Layer[] = options.numbers
      ? [...starts].map(([scan, point]) => ({
          kind: "text",
          x: point.eastArcsec,
          y: point.northArcsec,
          text: String(scan),
          align: "middle",
        }))
      : [
          {
            kind: "curve",
            x: Float64Array.from(points, (point) => point.eastArcsec),
            y: Float64Array.from(points, (point) => point.northArcsec),
            style: "points",
            symbol: "plus",
            symbolSize: Math.max(0.3, Math.min(1, 30 / Math.sqrt(points.length))),
            colour: "red",
          },
        ];
    return {
      subtitle: "Pointings",
      layers,
      edges: {
        x: [eastArcsec[1] + margin, eastArcsec[0] - margin],
        y: [northArcsec[0] - margin, northArcsec[1] + margin],
      },
    };
  });
}

function labelsOf({ scale }: Cells): { unit: string; temperature: string | undefined } {
  const unit = unitOfScale(scale);
  return { unit: unit || "unknown unit", temperature: temperatureScale({ scale, unit }) };
}

/** Lines between the cells. */
function cellBorders({ firstCentreArcsec: [east, north], sizeArcsec, columns, lines }: Cells): Layer[] {
  const borders = (axis: "x" | "y", first: number, count: number) =>
    Array.from({ length: count - 1 }, (_, i): Layer => ({
      kind: "rule",
      axis,
      at: first + (i + 0.5) * sizeArcsec,
      colour: "gray",
      isGuide: true,
    }));
  return [...borders("x", east, columns), ...borders("y", north, lines)];
}

function edgesOf({ firstCentreArcsec: [east, north], sizeArcsec, columns, lines }: Cells): Drawing["edges"] {
  return {
    x: [east + (columns - 0.5) * sizeArcsec, east - sizeArcsec / 2],
    y: [north - sizeArcsec / 2, north + (lines - 0.5) * sizeArcsec],
  };
}

/** Spectra drawn small where they were taken, with velocity rising to the right. */
export function spectraMapFigure(
  given: PointingMapOptions & SpectralRangeOptions & { readonly cells?: number },
): Figure {
  const checks = { ...QUICK_LOOK_CHECKS, range: asList(asText), cells: asNumber({ min: 1, max: 50, whole: true }) };
  const options = checkedOptions("spectraMapFigure", given, checks, ["infiles"]);
  return quickLook(options, { needsSpectra: true }, (pointings, reporter) => {
    const binned = averageInCells(
      pointings,
      { range: options.range, mostCellsAcross: options.cells ?? 7, mostChannels: 128 },
      reporter,
    );
    const {
      cells,
      sizeArcsec,
      firstCentreArcsec: [east, north],
      channels,
    } = binned;
    const reversed = channels.step > 0;
    const placed = cells.map(({ column, line, spectrum }) => ({
      x: east + column * sizeArcsec,
      y: north + line * sizeArcsec,
      values: reversed ? spectrum.toReversed() : spectrum,
    }));
    const range = paddedRange(extentOf(cells.map(({ spectrum }) => spectrum)), 0.05);
    const ends = [-0.5, channels.count - 0.5];
    const [left, right] = reversed ? ends.toReversed() : ends;
    const { unit, temperature } = labelsOf(binned);
    const limits = range.map((limit) => describeLevels([limit])).join(" to ");
    return {
      subtitle: `Spectra, ${describeSpan(channels, left, right)}`,
      facts: [["Scale", `${limits} ${unit}${temperature ? ` (${temperature})` : ""}`]],
      layers: [...cellBorders(binned), smallSpectra(placed, { width: -sizeArcsec, height: sizeArcsec, range })],
      fillsWindow: true,
      edges: edgesOf(binned),
    };
  });
}

/** Contours of integrated intensity, over an image of it. */
export function contourFigure(given: PointingMapOptions & ContourOptions & SpectralRangeOptions): Figure {
  const checks = { ...QUICK_LOOK_CHECKS, range: asList(asText), contours: asContours };
  const options = checkedOptions("contourFigure", given, checks, ["infiles"]);
  return quickLook(options, { needsSpectra: true }, (pointings, reporter) => {
    const binned = averageInCells(pointings, { range: options.range, mostCellsAcross: 200, mostChannels: 1 }, reporter);
    const { cells, columns, lines, channels } = binned;
    requireRestFrequency(channels);
    const values = new Float64Array(columns * lines).fill(NaN);
    for (const { column, line, spectrum } of cells)
      values[line * columns + columns - 1 - column] = spectrum[0] * widthKmps(channels, 0);
    const edges = edgesOf(binned);
    const { unit, temperature } = labelsOf(binned);
    const { layers, levels } = imageLayers(
      { values, columns, rows: lines, ...edges },
      barLabel("Integrated intensity", temperature, `${unit} km/s`),
      { contours: options.contours ?? true },
    );
    return {
      subtitle: `Integrated intensity, ${describeSpan(channels, -0.5, 0.5)}`,
      facts: [["Contours", describeLevels(levels)]],
      layers,
      edges,
    };
  });
}
