import { deflateSync } from "node:zlib";
import { BACKGROUNDS, rgbOf } from "../colours";
import type { Figure } from "../figure";
import { ALIGN_SHARES, pixelsOf, type Surface } from "../paint/surface";
import { CREATOR } from "../plot-file";
import type { ColourRaster, Raster } from "../raster";
import { runsOf } from "../text/runs";
import type { Polyline } from "../trace";
import { paintOn, short, type Paper } from "./paper";
import { PostScriptFont, hexLines } from "./postscript-font";

/** `landscape` and `portrait` place the figure on a page; `encapsulated` makes one to include in a document. */
export type PageLayout = "landscape" | "portrait" | "encapsulated";

/** What both US Letter and A4 can print, in points. */
const PRINTABLE = { left: 36, bottom: 36, width: 523, height: 720 };

export function pageSize(layout: "landscape" | "portrait"): Pick<Paper, "width" | "height"> {
  return layout === "landscape" ? { width: PRINTABLE.height, height: 480 } : { width: PRINTABLE.width, height: 400 };
}

/** Writes a page for each figure. */
export function renderPostScript(figures: readonly Figure[], paper: Paper, layout: PageLayout): string {
  const fonts = [new PostScriptFont("DejaVuSans", false), new PostScriptFont("DejaVuSans-Bold", true)];
  const { box, transform } = placement(paper, layout);
  const pages = figures.map((figure, i) => {
    const body = [`%%Page: ${i + 1} ${i + 1}`, `gsave ${transform} 1 -1 scale 1 setlinecap 1 setlinejoin`];
    paintOn(postScriptSurface(body, fonts, paper), figure, paper);
    return `${body.join("\n")}\ngrestore showpage`;
  });
  return [
    layout === "encapsulated" ? "%!PS-Adobe-3.0 EPSF-3.0" : "%!PS-Adobe-3.0",
    `%%Creator: ${CREATOR}`,
    `%%BoundingBox: ${box.map(Math.ceil).join(" ")}`,
    `%%Orientation: ${layout === "landscape" ? "Landscape" : "Portrait"}`,
    `%%LanguageLevel: 3\n%%Pages: ${pages.length}\n%%EndComments\n%%BeginProlog`,
    "/m /moveto load def /l /lineto load def",
    "% [[shift rise text font size] ...] share-before-anchor angle x y",
    "/t {gsave translate 1 -1 scale rotate 0 2 index {aload pop selectfont stringwidth pop exch pop add add} forall",
    "mul neg 0 m {aload pop selectfont 3 1 roll exch currentpoint pop add exch m show} forall grestore} bind def",
    ...fonts.map((font) => font.definition()),
    "%%EndProlog",
    ...pages,
    "%%EOF\n",
  ].join("\n");
}

/** The bounding box, and the way from the page's origin to the figure's upper left corner. */
function placement({ width, height, corner }: Paper, layout: PageLayout): { box: number[]; transform: string } {
  if (layout === "encapsulated") return { box: [0, 0, width, height], transform: `0 ${short(height)} translate` };
  const { left, bottom } = corner ?? PRINTABLE;
  if (layout === "landscape") {
    return { box: [left, bottom, left + height, bottom + width], transform: `${left} ${bottom} translate 90 rotate` };
  }
  const top = bottom + (corner ? height : PRINTABLE.height);
  return { box: [left, top - height, left + width, top], transform: `${short(left)} ${short(top)} translate` };
}

function postScriptSurface(body: string[], fonts: readonly PostScriptFont[], { theme }: Paper): Surface {
  // PostScript has no transparency, so a tint is mixed with the background.
  const background = rgbOf(BACKGROUNDS[theme]);
  const colour = (shade: string, opacity = 1) =>
    `${rgbOf(shade)
      .map((part, i) => short((part * opacity + background[i] * (1 - opacity)) / 255, 3))
      .join(" ")} setrgbcolor`;
  const path = (line: Polyline) =>
    Array.from(
      { length: line.length / 2 },
      (_, i) => `${short(line[2 * i])} ${short(line[2 * i + 1])} ${i === 0 ? "m" : "l"}`,
    );
  return {
    stroke(lines, { shade, width, dash = [] }) {
      body.push(
        `${colour(shade)} ${short(width)} setlinewidth [${dash.map((length) => short(length)).join(" ")}] 0 setdash`,
      );
      for (const line of lines) body.push(`${path(line).join("\n")} stroke`);
    },
    fill({ left, top, width, height }, shade, opacity) {
      body.push(
        `${colour(shade, opacity)} ${[left, top, width, height].map((value) => short(value)).join(" ")} rectfill`,
      );
    },
    polygon(outlines, shade) {
      body.push(
        `${colour(shade)} ${outlines.map((outline) => `${path(outline).join("\n")} closepath`).join("\n")} eofill`,
      );
    },
    text(text, x, y, { shade, size, align = "start", bold, angleDeg = 0 }) {
      const font = fonts[bold ? 1 : 0];
      const runs = runsOf(text).map(
        (run) =>
          `[${short(run.shift * size)} ${short(run.rise * size)} ${font.literal(run.text)} /${font.name} ${short(size * run.scale)}]`,
      );
      body.push(
        `${colour(shade)} [${runs.join(" ")}] ${ALIGN_SHARES[align]} ${short(angleDeg)} ${short(x)} ${short(y)} t`,
      );
    },
    raster: (raster, blankShade) => body.push(image(raster, blankShade)),
  };
}

function image(raster: Raster | ColourRaster, blankShade: string): string {
  const { left, top, width, height, columns, rows } = raster;
  const rgb = pixelsOf(raster, blankShade, 3);
  return [
    `gsave ${short(left)} ${short(top)} translate ${short(width)} ${short(height)} scale`,
    "/source currentfile /ASCIIHexDecode filter def",
    `{${columns} ${rows} 8 [${columns} 0 0 ${rows} 0 0] source /FlateDecode filter false 3 colorimage source flushfile} exec`,
    `${hexLines(deflateSync(rgb))}>`,
    "grestore",
  ].join("\n");
}
