import { rgbOf } from "../colours";
import { ALIGN_SHARES, dotLines, pixelsOf, type Surface } from "../paint/surface";
import { runsOf } from "../text/runs";
import type { Polyline } from "../trace";
import type { Rectangle } from "../viewport";

export const FONT_FAMILY = "system-ui, sans-serif";
/** In CSS pixels. A longer line is solid noise, which a browser strokes many times faster one screen pixel wide. */
const MAX_WIDE_LINE_LENGTH = 30_000;
/** More dots than this are drawn square. */
const MAX_ROUND_DOTS = 3000;

export function canvasSurface(context: CanvasRenderingContext2D): Surface {
  return {
    stroke(lines, { shade, width, dash = [] }) {
      const isNoise = lines.reduce((sum, line) => sum + lengthOf(line), 0) > MAX_WIDE_LINE_LENGTH;
      const lineWidth = isNoise ? 1 / devicePixelRatio : width;
      Object.assign(context, { strokeStyle: shade, lineWidth, lineCap: "round", lineJoin: "round" });
      context.setLineDash([...dash]);
      context.beginPath();
      for (const line of lines) {
        if (isNoise && dash.length === 0 && isSolid(line)) {
          fillColumns(context, line, shade);
          continue;
        }
        context.moveTo(line[0], line[1]);
        for (let i = 2; i < line.length; i += 2) context.lineTo(line[i], line[i + 1]);
      }
      context.stroke();
    },
    dots(points, diameter, shade) {
      if (points.length < 2 * MAX_ROUND_DOTS) return this.stroke(dotLines(points), { shade, width: diameter });
      stampSquares(context, points, Math.round(diameter), shade);
    },
    fill({ left, top, width, height }, shade, opacity) {
      Object.assign(context, { fillStyle: shade, globalAlpha: opacity });
      context.fillRect(left, top, width, height);
      context.globalAlpha = 1;
    },
    polygon(outlines, shade) {
      context.beginPath();
      for (const outline of outlines) {
        context.moveTo(outline[0], outline[1]);
        for (let i = 2; i < outline.length; i += 2) context.lineTo(outline[i], outline[i + 1]);
      }
      context.fillStyle = shade;
      context.fill("evenodd");
    },
    text(text, x, y, { shade, size, align = "start", bold, angleDeg = 0 }) {
      context.save();
      context.translate(x, y);
      context.rotate((-angleDeg * Math.PI) / 180);
      Object.assign(context, { fillStyle: shade, textBaseline: "alphabetic", textAlign: "left" });
      const runs = runsOf(text);
      const fonts = runs.map(({ scale }) => `${bold ? "bold " : ""}${size * scale}px ${FONT_FAMILY}`);
      const widths = runs.map(
        (run, i) => Object.assign(context, { font: fonts[i] }).measureText(run.text).width + run.shift * size,
      );
      let start = -widths.reduce((sum, width) => sum + width, 0) * ALIGN_SHARES[align];
      runs.forEach((run, i) => {
        context.font = fonts[i];
        context.fillText(run.text, start + run.shift * size, -run.rise * size);
        start += widths[i];
      });
      context.restore();
    },
    raster(raster, blankShade) {
      drawPixels(context, new ImageData(pixelsOf(raster, blankShade, 4), raster.columns), raster);
    },
  };
}

function drawPixels(context: CanvasRenderingContext2D, pixels: ImageData, { left, top, width, height }: Rectangle) {
  const picture = new OffscreenCanvas(pixels.width, pixels.height);
  picture.getContext("2d")?.putImageData(pixels, 0, 0);
  context.imageSmoothingEnabled = false;
  context.drawImage(picture, left, top, width, height);
}

/** One image, because a call for each of so many squares would make zooming stutter. */
function stampSquares(context: CanvasRenderingContext2D, points: Polyline, side: number, shade: string): void {
  const [width, height] = [context.canvas.clientWidth, context.canvas.clientHeight];
  const pixels = new ImageData(width, height);
  const words = new Uint32Array(pixels.data.buffer);
  const [colour] = new Uint32Array(Uint8Array.of(...rgbOf(shade), 255).buffer);
  for (let i = 0; i < points.length; i += 2) {
    const corner = Math.round(points[i + 1] - side / 2) * width + Math.round(points[i] - side / 2);
    for (let row = 0; row < side; row++) for (let at = 0; at < side; at++) words[corner + row * width + at] = colour;
  }
  drawPixels(context, pixels, { left: 0, top: 0, width, height });
}

/** Whether it runs one way, and goes up and down within each column of pixels. */
function isSolid(line: Polyline): boolean {
  const columns = (line[line.length - 2] - line[0]) * devicePixelRatio;
  const step = (i: number) => (line[i] - line[i - 2]) * devicePixelRatio * Math.sign(columns);
  for (let i = 2; i < line.length; i += 2) if (!(step(i) >= 0 && step(i) <= 1)) return false;
  return line.length / 2 > 3 * Math.abs(columns);
}

/** A bar for each column of pixels, which is quicker than strokes and leaves no streaks. */
function fillColumns(context: CanvasRenderingContext2D, line: Polyline, shade: string): void {
  const pixel = 1 / devicePixelRatio;
  context.fillStyle = shade;
  for (let i = 0; i < line.length;) {
    const column = Math.floor(line[i] / pixel);
    let top = line[i - 1] ?? line[1];
    let bottom = top;
    for (; i < line.length && Math.floor(line[i] / pixel) === column; i += 2)
      [top, bottom] = [Math.min(top, line[i + 1]), Math.max(bottom, line[i + 1])];
    context.fillRect(column * pixel, top - pixel / 2, pixel, bottom - top + pixel);
  }
}

function lengthOf(line: Polyline): number {
  let length = 0;
  for (let i = 2; i < line.length; i += 2) length += Math.hypot(line[i] - line[i - 2], line[i + 1] - line[i - 1]);
  return length;
}
