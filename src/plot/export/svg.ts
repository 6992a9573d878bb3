import { escapeXml } from "../../support/xml-text";
import type { Figure } from "../figure";
import type { Surface } from "../paint/surface";
import { CREATOR } from "../plot-file";
import { runsOf } from "../text/runs";
import type { Polyline } from "../trace";
import type { Rectangle } from "../viewport";
import { paintOn, short, type Paper } from "./paper";
import { encodePng } from "./png-format";

/** It has no ids, styles or scripts, so that any number of them can stand in one HTML page. */
export function renderSvg(figure: Figure, paper: Paper): string {
  const elements: string[] = [];
  paintOn(svgSurface(elements, (paper.grain ?? 0) >= 1 ? 1 : 2), figure, paper);
  const [width, height] = [short(paper.width), short(paper.height)];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}pt" height="${height}pt" viewBox="0 0 ${width} ${height}" ` +
      `font-family="DejaVu Sans, Verdana, sans-serif" stroke-linecap="round" stroke-linejoin="round" xml:space="preserve">`,
    `<desc>${CREATOR}</desc>`,
    ...elements,
    "</svg>\n",
  ].join("\n");
}

function svgSurface(elements: string[], decimals: number): Surface {
  const path = (line: Polyline) => `M${line.map((value) => short(value, decimals)).join(" ")}`;
  const box = ({ left, top, width, height }: Rectangle) =>
    `x="${short(left)}" y="${short(top)}" width="${short(width)}" height="${short(height)}"`;
  return {
    stroke(lines, { shade, width, dash = [] }) {
      if (lines.length === 0) return;
      const dashes = dash.length > 0 ? ` stroke-dasharray="${dash.map((length) => short(length)).join(" ")}"` : "";
      elements.push(
        `<path fill="none" stroke="${shade}" stroke-width="${short(width)}"${dashes} d="${lines.map(path).join("")}"/>`,
      );
    },
    fill(area, shade, opacity) {
      elements.push(`<rect ${box(area)} fill="${shade}"${opacity < 1 ? ` fill-opacity="${opacity}"` : ""}/>`);
    },
    polygon(outlines, shade) {
      elements.push(
        `<path fill="${shade}" fill-rule="evenodd" d="${outlines.map((outline) => `${path(outline)}Z`).join("")}"/>`,
      );
    },
    text(text, x, y, { shade, size, align = "start", bold, angleDeg }) {
      if (!text.trim()) return;
      const place = angleDeg
        ? `transform="translate(${short(x)} ${short(y)}) rotate(${short(-angleDeg)})"`
        : `x="${short(x)}" y="${short(y)}"`;
      const style = `${align === "start" ? "" : ` text-anchor="${align}"`}${bold ? ' font-weight="bold"' : ""}`;
      elements.push(`<text ${place} fill="${shade}" font-size="${short(size)}"${style}>${spansOf(text, size)}</text>`);
    },
    raster(raster, blankShade) {
      const data = encodePng(raster, blankShade).toString("base64");
      elements.push(
        `<image ${box(raster)} preserveAspectRatio="none" image-rendering="optimizeSpeed" href="data:image/png;base64,${data}"/>`,
      );
    },
  };
}

function spansOf(text: string, size: number): string {
  let level = 0;
  const spans = runsOf(text).map(({ text, rise, scale, shift }) => {
    const drop = (level - rise) * size;
    level = rise;
    if (drop === 0 && scale === 1) return escapeXml(text);
    return `<tspan dx="${short(shift * size)}" dy="${short(drop)}" font-size="${short(size * scale)}">${escapeXml(text)}</tspan>`;
  });
  return spans.join("");
}
