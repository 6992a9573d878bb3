import type { Figure, Layer, Panel, PanelAxis } from "../figure";
import { plainText } from "../text/runs";

const oneLine = (text = "") => plainText(text).replaceAll("\n", " ");

/** The figure with all its text on one baseline, so that a text's length is its width in characters. */
export function withPlainText(figure: Figure): Figure {
  const { title, subtitle, panels } = figure;
  return { ...figure, title: oneLine(title), subtitle: oneLine(subtitle), panels: panels.map(plainPanel) };
}

function plainPanel(panel: Panel): Panel {
  const { x, y, title, sideAxes, layers } = panel;
  const axes = { x: plainAxis(x), y: plainAxis(y), sideAxes: sideAxes?.map(plainAxis) };
  return { ...panel, ...axes, title: oneLine(title), layers: layers.map(plainLayer) };
}

const plainLabel = <Labelled extends { label?: string }>(part: Labelled) => ({ ...part, label: oneLine(part.label) });

function plainAxis<Axis extends PanelAxis>(axis: Axis): Axis {
  return { ...plainLabel(axis), ticks: axis.ticks?.map(plainLabel) };
}

function plainLayer(layer: Layer): Layer {
  if (layer.kind === "text") return { ...layer, text: plainText(layer.text) };
  if (layer.kind === "legend") return { ...layer, entries: layer.entries.map(plainLabel) };
  return layer.kind === "curve" || layer.kind === "rule" ? plainLabel(layer) : layer;
}
