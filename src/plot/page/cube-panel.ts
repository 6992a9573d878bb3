// What stands beside the map of a cube: the slider for its channels, and the spectrum of a clicked pixel.
import type { Theme } from "../colours";
import type { Layer } from "../figure";
import type { Action, View } from "../live/protocol";
import { Chart, chartSize } from "./chart";
import { byId, fillTerms } from "./dom";
import { watchGestures } from "./gestures";
import { readout } from "./readout";

export class CubePanel {
  private readonly slider = byId<HTMLInputElement>("channel");
  private readonly holder = byId("pixel-chart");
  private chart?: Chart;
  private view?: View;
  private theme: Theme = "light";
  private layoutKey = "";
  /** The channel last asked for. Until the map has caught up with it, the slider stays under the user's hand. */
  private wanted?: number;

  constructor(private readonly send: (action: Action) => void) {
    this.slider.oninput = () => this.choose(this.slider.valueAsNumber);
    byId("load-pixel").onclick = () => send({ type: "loadPixel" });
    new ResizeObserver(() => this.draw()).observe(this.holder);
  }

  show(view: View, theme: Theme): void {
    this.view = view;
    this.theme = theme;
    const cube = view.figure?.cube;
    byId("cube").hidden = !cube;
    byId("stage").classList.toggle("with-cube", cube !== undefined);
    if (!cube || cube.channel === this.wanted) this.wanted = undefined;
    if (cube) {
      this.slider.max = String(cube.channelCount - 1);
      this.slider.value = String(this.wanted ?? cube.channel ?? Math.floor(cube.channelCount / 2));
      byId("channel-number").textContent = `${cube.channel ?? "–"} (0 to ${cube.channelCount - 1})`;
    }
    byId("pixel-title").textContent = view.pixel?.title ?? "Click the map to see the spectrum of a pixel.";
    byId("load-pixel").hidden = !view.pixel;
    this.draw();
  }

  /** Lets the slider follow the map again, after the prompt has refused a channel. */
  dropChoice(): void {
    this.wanted = undefined;
  }

  private choose(channel: number): void {
    this.wanted = channel;
    this.send({ type: "channel", channel });
  }

  private draw(): void {
    const { pixel, figure } = this.view ?? {};
    const room = this.holder.getBoundingClientRect();
    const key = JSON.stringify([this.theme, room.width, room.height, pixel?.title, pixel?.panel.y]);
    if (key !== this.layoutKey) {
      this.chart?.plot.destroy();
      this.chart = undefined;
      this.layoutKey = key;
    }
    const [curve] = pixel?.panel.layers ?? [];
    if (!pixel || curve?.kind !== "curve") return;
    const channel = figure?.cube?.channel;
    const rules: Layer[] =
      channel === undefined ? [] : [{ kind: "rule", axis: "x", at: curve.x[channel], colour: "blue" }];
    const panel = { ...pixel.panel, layers: [curve, ...rules] };
    if (this.chart) return this.chart.update(panel);
    const size = chartSize(panel, { columns: 1, rows: 1 }, room, true);
    const look = { ...size, theme: this.theme, labelsX: true, labelsY: true, showsBar: false };
    const chart: Chart = new Chart(this.holder, panel, look, () =>
      chart.plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false),
    );
    const nearest = (x: number) => {
      const distances = Array.from(curve.x, (each) => Math.abs(each - x));
      return distances.indexOf(distances.reduce((least, distance) => Math.min(least, distance)));
    };
    watchGestures(chart, {
      point: (_, place) =>
        fillTerms(byId("readout"), this.view && place ? readout(this.view, panel, place.x, place.y) : []),
      click: ({ x }) => this.choose(nearest(x)),
      move: () => undefined,
      unzoom: () => undefined,
    });
    this.chart = chart;
  }
}
