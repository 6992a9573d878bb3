// A figure whose panels stand where the user put them, as IDL's graphics do.
import { shadeOf } from "../colours";
import { printable, type FigurePage, type Panel } from "../figure";
import { areaOnPage, viewportOf, type Rectangle } from "../viewport";
import { paintAxisText, paintFrame, roomOnSide } from "./axes";
import { paintCaptions } from "./captions";
import { paintLayers } from "./layers";
import { backgroundOf, shadeOn, type Easel } from "./surface";

/** As multiples of the size of the letters. */
const TITLE_SIZE = 1.25;
const LINE_WIDTH = 0.07;

/** The letters grow with the sheet, because the margins around the panels were chosen for them. */
export function paintPage(
  given: Omit<Easel, "fontSize" | "lineWidth">,
  page: FigurePage,
  panels: readonly Panel[],
  sheet: Rectangle,
): void {
  const fontSize = page.letterSize * Math.min(sheet.width, sheet.height * page.aspect);
  const background = page.background && shadeOf(page.background, given.theme);
  const easel = { ...given, fontSize, lineWidth: Math.max(given.grain, fontSize * LINE_WIDTH), sheet, background };
  easel.surface.fill(sheet, backgroundOf(easel), 1);
  for (const panel of panels) {
    const view = viewportOf(panel, areaOnPage(panel, sheet));
    paintLayers(easel, view, panel.layers);
    paintFrame(easel, view, panel);
    if (panel.x.edges !== "none") paintAxisText(easel, view, { ...panel.x, side: "bottom" });
    if (panel.y.edges !== "none") paintAxisText(easel, view, { ...panel.y, side: "left" });
    paintCaptions(easel, view, { ...panel, title: undefined });
    paintTitle(easel, view, panel);
  }
}

function paintTitle(easel: Easel, area: Rectangle, panel: Panel): void {
  if (!panel.title) return;
  const fontSize = easel.fontSize * (panel.x.textSize ?? 1);
  const lettering = { shade: shadeOn(easel, panel.x.colour), size: TITLE_SIZE * fontSize, align: "middle" } as const;
  const baseline = area.top - 0.6 * fontSize - roomOnSide(panel, "top", area.width, fontSize);
  panel.title.split("\n").forEach((line, i) => {
    easel.surface.text(printable(line), area.left + area.width / 2, baseline + 1.3 * i * lettering.size, lettering);
  });
}
