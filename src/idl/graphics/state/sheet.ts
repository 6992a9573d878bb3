import type { Colour } from "../../../plot/colours";
import type { Figure, Layer, Panel, PanelAxis, SideAxis } from "../../../plot/figure";
import { spanOf } from "../../../plot/viewport";

/** A pair of scales laid over a part of the page. */
export interface Frame {
  readonly place: NonNullable<Panel["place"]>;
  readonly x: Pick<PanelAxis, "range" | "log">;
  readonly y: Pick<PanelAxis, "range" | "log">;
}

export const WHOLE_PAGE: Frame = { place: [0, 0, 1, 1], x: { range: [0, 1] }, y: { range: [0, 1] } };

/** In the units of a device. */
export interface SheetSize {
  readonly width: number;
  readonly height: number;
}

/** The height of our font over the width of its characters, which is what IDL's margins count. */
export const FONT_SIZE_PER_CHARACTER_WIDTH = 1.55;

/** All that has been drawn in one window, or on one page of PostScript. */
export class Sheet {
  panels: readonly Panel[] = [];
  /** 0xBBGGRR. */
  background?: number;
  /** Whether something covers the background, so that white and black have to be told apart. */
  isPainted = false;
  /** Whether it is a single plot that nothing ties to a place on the page, and so can be laid out to fit any window. */
  private isFree = false;

  constructor(public size: SheetSize) {}

  erase(background?: number): void {
    this.panels = [];
    this.background = background;
    this.isPainted = false;
  }

  copyFrom({ panels, background, isPainted, isFree }: Sheet): void {
    Object.assign(this, { panels, background, isPainted, isFree });
  }

  addPanel(panel: Panel, { isFree }: { isFree: boolean }): void {
    this.isFree = isFree && this.panels.length === 0;
    this.panels = [...this.panels, panel];
  }

  addLayers(frame: Frame, layers: readonly Layer[], { staysInside }: { staysInside: boolean }): void {
    this.change(frame, (panel) => ({ ...panel, layers: panel.layers.concat(layers) }));
    this.isFree &&= staysInside;
    this.isPainted ||= layers.some((layer) => layer.kind === "pixels" || (layer.kind === "area" && layer.colour));
  }

  addAxis(frame: Frame, axis: SideAxis): void {
    this.change(frame, (panel) => ({ ...panel, sideAxes: [...(panel.sideAxes ?? []), axis] }));
    this.isFree = false;
  }

  /** With `mayBeFree`, a single plot becomes a figure like any other, which the page can zoom. */
  figure(characterWidth: number, background: Colour | undefined, { mayBeFree = false } = {}): Figure {
    const { panels, size } = this;
    if (mayBeFree && this.isFree && panels.length === 1 && !background) {
      const { title, place: _place, ...panel } = panels[0];
      const usualSize = (axis: PanelAxis) => ({ ...axis, textSize: undefined });
      return { title, panels: [{ ...panel, x: usualSize(panel.x), y: usualSize(panel.y) }] };
    }
    const letterSize = (FONT_SIZE_PER_CHARACTER_WIDTH * characterWidth) / size.width;
    return { page: { aspect: size.width / size.height, letterSize, background }, panels };
  }

  /** What is drawn on the whole page joins only the last panel, since it must lie over all that came before. */
  private change(frame: Frame, changed: (panel: Panel) => Panel): void {
    const index = this.panels.findLastIndex((panel) => hasFrame(panel, frame));
    if (index >= 0 && (frame !== WHOLE_PAGE || index === this.panels.length - 1)) {
      this.panels = this.panels.with(index, changed(this.panels[index]));
      return;
    }
    const bare = (axis: Frame["x"]): PanelAxis => ({ ...axis, label: "", edges: "none" });
    const panel = { place: frame.place, x: bare(frame.x), y: bare(frame.y), layers: [] };
    this.addPanel(changed(panel), { isFree: false });
  }
}

function hasFrame(panel: Panel, frame: Frame): boolean {
  const isSame = (a: Frame["x"], b: Frame["x"]) =>
    Boolean(a.log) === Boolean(b.log) &&
    a.range.every((end, i) => Math.abs(end - b.range[i]) <= 1e-6 * (a.log ? end : spanOf(a.range)));
  const hasPlace = panel.place?.every((edge, i) => Math.abs(edge - frame.place[i]) < 1e-6) === true;
  return hasPlace && isSame(panel.x, frame.x) && isSame(panel.y, frame.y);
}
