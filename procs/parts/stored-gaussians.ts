import { UserError, colourFromIdl, evaluateGaussians } from "../../src/index";
import type { Colour, GaussianComponent, GaussianFit, SpectralAxis, Workspace } from "../../src/index";
import { general } from "./columns";
import { overplotModel, storeModel } from "./models";

const WIDTH_UNITS: Record<string, string> = { GHz: "MHz", MHz: "kHz" };

export function storedGuesses({ g: { gauss } }: Workspace): number[][] {
  return gauss.params.slice(0, gauss.ngauss).map((triple) => triple.map(({ value }) => value));
}

/** Keeps first guesses, from component `first` on. */
export function storeGuesses({ g: { gauss } }: Workspace, guesses: readonly GaussianComponent[], first = 0): void {
  gauss.params = gauss.params.map((triple, k) =>
    triple.map((parameter, j) => ({ ...parameter, value: guesses[k - first]?.[j] ?? parameter.value })),
  );
}

/** Keeps a fit of a buffer in `!g.gauss`, and its curve in a buffer if one is named. Returns copies for the caller. */
export function storeFit(
  workspace: Workspace,
  { components, errors, covariance }: GaussianFit,
  modelbuffer?: number,
  of = 0,
) {
  const { gauss } = workspace.g;
  gauss.ngauss = components.length;
  gauss.fit = gauss.fit.map((_, k) => components[k]?.slice() ?? new Float64Array(3));
  gauss.fitrms = gauss.fitrms.map((_, k) => errors[k]?.slice() ?? new Float64Array(3));
  gauss.fitcovar = covariance;
  if (modelbuffer !== undefined)
    storeModel(workspace, modelbuffer, evaluateGaussians(components, workspace.buffer(of).nchan), of);
  return { fit: components, fitrms: errors };
}

/** The components that have been fitted; a width of zero marks one that has not. */
export function fittedComponents({ g: { gauss } }: Workspace): Float64Array[] {
  return gauss.fit.slice(0, gauss.ngauss).filter(([, , fwhm]) => fwhm !== 0);
}

function requireFit(workspace: Workspace): Float64Array[] {
  const components = fittedComponents(workspace);
  if (components.length > 0) return components;
  throw new UserError("No Gaussians have been fitted.", "Fit some first with gauss, fitgauss or autogauss.");
}

/** A component and its errors on the plot's axis, with the units that centre and width are then in. */
function onAxis({ toX, unit }: SpectralAxis) {
  const scale = unit in WIDTH_UNITS ? 1000 : 1;
  const span = (centre: number, reach: number) => Math.abs(toX(centre + reach) - toX(centre - reach));
  const centreUnit = unit === "Channels" ? "chan" : unit;
  return {
    centreUnit,
    widthUnit: WIDTH_UNITS[unit] ?? centreUnit,
    values: ([height, centre, fwhm]: Iterable<number>) => [height, toX(centre), scale * span(centre, fwhm / 2)],
    errors: ([, centre]: Iterable<number>, [height, position, fwhm]: Iterable<number>) => [
      height,
      span(centre, position) / 2,
      (scale * span(centre, fwhm)) / 2,
    ],
  };
}

/** In GBTIDL's columns, as is the fit. */
export function guessReport(workspace: Workspace, axis: SpectralAxis): string {
  const { centreUnit, widthUnit, values } = onAxis(axis);
  const rows = storedGuesses(workspace)
    .map(values)
    .map(
      ([h, c, w], k) => `Init:${String(k + 1).padStart(7)}${general(h, 12, 4)}${general(c, 18, 8)}${general(w, 14, 4)}`,
    );
  const heading = `          G#      Height       Center ${`(${centreUnit})`.padEnd(10)}FWHM (${widthUnit})`;
  return ["***** Initial Guesses", heading, ...rows].join("\n");
}

export function fitReport(workspace: Workspace, axis: SpectralAxis): string {
  const { centreUnit, widthUnit, values, errors } = onAxis(axis);
  const rows = requireFit(workspace).map((component, k) => {
    const sigmas = errors(component, workspace.g.gauss.fitrms[k]);
    const cells = values(component).map(
      (value, j) => `  ${j === 1 ? general(value, 12, 8) : general(value, 10, 4)} (${general(sigmas[j], 10, 4)})`,
    );
    return String(k + 1).padStart(2) + cells.join("");
  });
  const [centre, width] = [centreUnit, widthUnit].map((unit) => ` (${unit})`.padEnd(7));
  const heading = `${"Height".padStart(14)}${"Center".padStart(26)}${centre}${"FWHM".padStart(19)}${width}`.trimEnd();
  return ["***** Fitted Gaussians", heading, ...rows].join("\n");
}

/** An error has two digits, and its value ends at the same place. A value that was held fixed has `digits` in all. */
function withError(value: number, error: number, digits: number): string {
  if (!(error > Math.abs(value) * 10 ** -(digits + 3) && error < Infinity)) return general(value, 0, digits);
  const rounded = Number(error.toPrecision(2));
  const decimals = 1 - Math.floor(Math.log10(rounded));
  const written = (number: number) =>
    decimals >= 0
      ? number.toFixed(Math.min(20, decimals))
      : String(Math.round(number / 10 ** -decimals) * 10 ** -decimals);
  return `${written(value)} ± ${written(rounded)}`;
}

/** Overplots the fit, or in its place a `model` that was kept earlier, and writes the fitted values beside it. */
export function showGaussians(
  workspace: Workspace,
  { parts = false, model, color }: { parts?: boolean; model?: Float32Array; color?: Colour } = {},
): void {
  const { g, plotter, current } = workspace;
  const components = model ? fittedComponents(workspace) : requireFit(workspace);
  const sets = parts ? components.map((one) => [one]) : [components];
  const curves = model ? [model] : sets.map((set) => evaluateGaussians(set, current.nchan));
  overplotModel(workspace, "gauss", curves, color ?? colourFromIdl(g.gshowcolor));
  const { centreUnit, widthUnit, values, errors } = onAxis(plotter.axis(current));
  const heightUnit = /^T(a\*?|mb)$/i.test(current.units) ? "K" : current.units.replace(/^counts$/i, "");
  const lines = components.map((component, k) => {
    const sigmas = errors(component, g.gauss.fitrms[g.gauss.fit.indexOf(component)]);
    const [height, centre, width] = values(component).map((value, j) => withError(value, sigmas[j], j === 1 ? 8 : 4));
    return `${k + 1}: ${`${height} ${heightUnit}`.trim()} at ${centre} ${centreUnit}, FWHM ${width} ${widthUnit}`;
  });
  const text = lines.join("\n");
  plotter.overlays.remove("annotations", { id: "gauss" });
  plotter.overlays.addText({
    id: "gauss",
    x: 0.02,
    y: 0.94,
    normal: true,
    avoidsData: true,
    text,
    colour: colourFromIdl(g.gausstextcolor),
  });
}
