import type * as Renderer from "@resvg/resvg-js";
import { requireOptionalPackage } from "../../support/optional-package";
import type { Figure } from "../figure";
import { CREATOR } from "../plot-file";
import { POINTS_PER_INCH, fontFile, type Paper } from "./paper";
import { describePng } from "./png-format";
import { renderSvg } from "./svg";

/** Uses only the packaged font, so that it looks the same on every machine. */
export function renderPng(figure: Figure, paper: Paper, dpi: number): Buffer {
  return describePng(renderPixels(figure, paper, dpi).asPng(), CREATOR, dpi);
}

export function renderPixels(figure: Figure, paper: Paper, dpi: number): Renderer.RenderedImage {
  const { Resvg } = requireOptionalPackage<typeof Renderer>("@resvg/resvg-js", "Writing PNG", "save as PDF or SVG");
  const grain = POINTS_PER_INCH / dpi;
  const image = new Resvg(renderSvg(figure, { ...paper, grain }), {
    fitTo: { mode: "width", value: Math.round(paper.width / grain) },
    font: { loadSystemFonts: false, fontFiles: [fontFile(false), fontFile(true)], defaultFontFamily: "DejaVu Sans" },
    logLevel: "off",
  });
  return image.render();
}
