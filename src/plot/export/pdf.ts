import PDFDocument from "pdfkit";
import { printable, type Figure } from "../figure";
import { ALIGN_SHARES, type Surface } from "../paint/surface";
import { CREATOR } from "../plot-file";
import { plainText, runsOf } from "../text/runs";
import type { Polyline } from "../trace";
import { fontFile, paintOn, type Paper } from "./paper";
import { encodePng } from "./png-format";

/** Lines stay vectors and text stays text, with the font embedded. */
export function renderPdf(figure: Figure, paper: Paper): Buffer {
  const document = new PDFDocument({
    size: [paper.width, paper.height],
    margin: 0,
    font: fontFile(false),
    info: { Creator: CREATOR, Title: plainText(printable(figure.title ?? "")) },
  });
  // The document's own information comes last; this says near the start whose file it is.
  document.ref({ Creator: new String(CREATOR) }).end(undefined);
  paintOn(pdfSurface(document), figure, paper);
  document.end();
  return document.read() as Buffer;
}

function pdfSurface(document: PDFKit.PDFDocument): Surface {
  const rounded = (value: number) => Math.round(value * 100) / 100;
  const trace = (line: Polyline) => {
    document.moveTo(rounded(line[0]), rounded(line[1]));
    for (let i = 2; i < line.length; i += 2) document.lineTo(rounded(line[i]), rounded(line[i + 1]));
    return document;
  };
  return {
    stroke(lines, { shade, width, dash = [] }) {
      if (lines.length === 0) return;
      document.save().lineWidth(width).lineCap("round").lineJoin("round").strokeColor(shade);
      document.addContent(`[${dash.map(rounded).join(" ")}] 0 d`);
      for (const line of lines) trace(line);
      document.stroke().restore();
    },
    fill({ left, top, width, height }, shade, opacity) {
      document.save().fillColor(shade, opacity).rect(left, top, width, height).fill().restore();
    },
    polygon(outlines, shade) {
      document.save();
      for (const outline of outlines) trace(outline).closePath();
      document.fill(shade, "even-odd").restore();
    },
    text(text, x, y, { shade, size, align = "start", bold, angleDeg = 0 }) {
      document.save().translate(x, y).rotate(-angleDeg).font(fontFile(bold)).fillColor(shade);
      const runs = runsOf(text);
      const widths = runs.map((run) => document.fontSize(size * run.scale).widthOfString(run.text) + run.shift * size);
      let start = -widths.reduce((sum, width) => sum + width, 0) * ALIGN_SHARES[align];
      runs.forEach((run, i) => {
        document
          .fontSize(size * run.scale)
          .text(run.text, start + run.shift * size, -run.rise * size, { lineBreak: false, baseline: "alphabetic" });
        start += widths[i];
      });
      document.restore();
    },
    raster(raster, blankShade) {
      document.image(encodePng(raster, blankShade), raster.left, raster.top, {
        width: raster.width,
        height: raster.height,
      });
    },
  };
}
