// A figure whose panels have their own places, such as IDL's graphics. It is painted as a file of it would be.
import type { Theme } from "../colours";
import { BUTTONS, type PlotClick } from "../cursor";
import { isFramed, mainPanel, type Figure, type FigurePage, type Layer, type Panel } from "../figure";
import { paintPage } from "../paint/page";
import { areaOnPage, contains, viewportOf, type Rectangle } from "../viewport";
import { canvasSurface } from "./canvas-surface";

export interface PageListener {
  /** The mouse is at a place in a panel, or in none. */
  point(panel?: Panel, place?: { x: number; y: number }): void;
  click(click: PlotClick, withAlt: boolean): void;
}

export class PageCanvas {
  readonly canvas = Object.assign(document.createElement("canvas"), { className: "page" });
  private figure: Figure = { panels: [] };
  private sheet: Rectangle = { left: 0, top: 0, width: 1, height: 1 };

  constructor(listener: PageListener) {
    const { canvas } = this;
    canvas.addEventListener("mousemove", ({ offsetX, offsetY }) => {
      const isUnder = (panel: Panel) => isFramed(panel) && contains(areaOnPage(panel, this.sheet), offsetX, offsetY);
      const panel = this.figure.panels.findLast(isUnder);
      listener.point(panel, panel && this.placeIn(panel, offsetX, offsetY));
    });
    canvas.addEventListener("mouseleave", () => listener.point());
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    canvas.addEventListener("mousedown", ({ offsetX, offsetY, button, altKey }) => {
      const panel = mainPanel(this.figure);
      if (!panel || button > 2) return;
      const pixels = { xPixel: offsetX, yPixel: Math.round(this.sheet.height - offsetY) };
      listener.click({ ...this.placeIn(panel, offsetX, offsetY), ...pixels, button: BUTTONS[button] }, altKey);
    });
  }

  /** `marks` are the clicks so far, in the units of the main panel. */
  draw(figure: Figure, page: FigurePage, marks: readonly Layer[], theme: Theme, room: DOMRect): void {
    const { canvas } = this;
    const width = Math.max(1, Math.floor(Math.min(room.width, room.height * page.aspect)));
    const height = Math.max(1, Math.floor(width / page.aspect));
    this.figure = figure;
    this.sheet = { left: 0, top: 0, width, height };
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    const context = canvas.getContext("2d");
    if (!context) return;
    context.scale(devicePixelRatio, devicePixelRatio);
    const main = mainPanel(figure);
    const panels = figure.panels.map((panel) =>
      panel === main ? { ...panel, layers: [...panel.layers, ...marks] } : panel,
    );
    paintPage({ surface: canvasSurface(context), theme, grain: 1 / devicePixelRatio }, page, panels, this.sheet);
  }

  private placeIn(panel: Panel, xPixel: number, yPixel: number): { x: number; y: number } {
    const { x, y } = viewportOf(panel, areaOnPage(panel, this.sheet));
    return { x: x.value(xPixel), y: y.value(yPixel) };
  }
}
