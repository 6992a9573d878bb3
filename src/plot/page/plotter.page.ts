// The live plotter page: it shows the prompt's figure, and turns menus and mouse into actions.
import "uplot/dist/uPlot.min.css";
import "./plotter.css";
import { shadeOf, type Theme } from "../colours";
import { legendOf, notesOf, type CurveLayer } from "../figure";
import { MENUS, SWITCHES, type Action, type Reply, type View } from "../live/protocol";
import { plainText } from "../text/runs";
import { Connection } from "./connection";
import { CubePanel } from "./cube-panel";
import { byId, element, fillMenu, fillTerms } from "./dom";
import { Sidebar } from "./sidebar";
import { Stage } from "./stage";

const HINT = "Drag or scroll to zoom · Shift-drag to pan";
const MESSAGE_MS = 8000;
const BUSY_MS = 700;
const CHOICE_LABELS = new Map([
  ["line", "Line"],
  ["histogram", "Histogram"],
  ["points", "Points"],
  ["connected", "Connected"],
  ["none", "No labels"],
  ["molecules", "Molecules"],
  ["recombination", "Recomb."],
]);

let view: View | undefined;
let theme = (localStorage.getItem("theme") ??
  (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light")) as Theme;
let statusTimer: number | undefined;
let marksTimer: number | undefined;

const connection = new Connection({
  view(next) {
    view = next;
    render();
  },
  reply: takeReply,
  connected: (isConnected) =>
    say(isConnected ? HINT : "The prompt has closed this page. Type plotter there for a new one.", !isConnected),
});
const stage = new Stage(send);
const sidebar = new Sidebar(send);
const cubePanel = new CubePanel(send);

function send(action: Action): void {
  connection.send(action);
  clearTimeout(statusTimer);
  statusTimer = setTimeout(() => say("Waiting for the prompt, which is busy…"), BUSY_MS);
}

function say(message: string, failed = false): void {
  clearTimeout(statusTimer);
  Object.assign(byId("status"), { textContent: message, title: message, className: failed ? "failed" : "" });
}

function takeReply(action: Action, { message, failed, file }: Reply, isLast: boolean): void {
  if (file && action.type === "save") download(file, `${view?.figure?.title || "figure"}.${action.format}`);
  if (failed) {
    stage.dropZoom();
    cubePanel.dropChoice();
    render();
  }
  if (!failed && !isLast) return;
  say(message && (failed || action.type !== "zoom") ? message : HINT, failed);
  statusTimer = setTimeout(() => say(HINT), MESSAGE_MS);
}

function download(bytes: Uint8Array, name: string): void {
  const href = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), MESSAGE_MS);
}

function render(): void {
  document.documentElement.dataset.theme = theme;
  byId("theme").textContent = theme === "dark" ? "Light" : "Dark";
  if (!view) return;
  renderHeader(view);
  renderControls(view);
  renderRequest(view);
  sidebar.show(view);
  cubePanel.show(view, theme);
  stage.show(view, theme);
}

function renderHeader({ figure, differsFromCurrent, warnings }: View): void {
  document.title = figure?.title ? `${plainText(figure.title)} · gbt` : "gbt plotter";
  byId("title").textContent = plainText(figure?.title ?? "");
  byId("subtitle").textContent = plainText(figure?.subtitle ?? "");
  byId("not-current").hidden = !differsFromCurrent;
  byId("warnings").replaceChildren(...warnings.map((warning) => element("li", {}, `Warning: ${warning}`)));
  byId("empty").hidden = figure !== undefined;
  fillTerms(byId("facts"), figure?.facts ?? []);
  const entry = ({ label = "", colour, dash = "solid" }: CurveLayer) => {
    const item = element("li", {}, plainText(label));
    item.style.setProperty("--shade", shadeOf(colour, theme));
    item.style.setProperty("--dash", dash === "solid" || dash === "dotted" ? dash : "dashed");
    return item;
  };
  const panels = !figure || figure.page ? [] : figure.stacked ? figure.panels : figure.panels.slice(0, 1);
  byId("legend").replaceChildren(...panels.flatMap(legendOf).map(entry));
  const notes = panels.flatMap(notesOf).flatMap(({ text }) => plainText(text).split("\n"));
  byId("notes").replaceChildren(...notes.map((line) => element("li", {}, line)));
}

function renderControls({ menus, switches, waterfall, spectral, canUnflag, figure, request, isPicture }: View): void {
  for (const name of MENUS) {
    const menu = byId<HTMLSelectElement>(name);
    fillMenu(menu, menus[name].choices, menus[name].chosen, (choice) => CHOICE_LABELS.get(choice) ?? choice);
    menu.disabled = !spectral && name !== "style";
  }
  for (const name of SWITCHES) byId(name).ariaPressed = String(switches[name]);
  byId("spectrum-controls").hidden = isPicture;
  byId("waterfall-controls").hidden = !waterfall;
  byId("drag-flags").ariaPressed = String(stage.dragFlags);
  byId("drag-zooms").ariaPressed = String(!stage.dragFlags);
  byId<HTMLButtonElement>("unflag").disabled = !canUnflag;
  for (const name of ["save", "unzoom"]) byId<HTMLButtonElement>(name).disabled = !figure;
  byId("panels").classList.toggle("flagging", waterfall !== undefined && stage.dragFlags);
  byId("panels").classList.toggle(
    "crosshair",
    switches.crosshair || (request !== undefined && request.crosshair !== false),
  );
}

function renderRequest({ request }: View): void {
  const banner = byId("request");
  banner.hidden = !request;
  banner.textContent = [
    request?.prompt,
    "click to mark",
    request?.middle && `middle button or Alt-click: ${request.middle}`,
    "right button ends",
  ]
    .filter(Boolean)
    .join(" · ");
  // A command that asks for many clicks asks again at once.
  clearTimeout(marksTimer);
  if (!request) marksTimer = setTimeout(() => stage.dropMarks(), BUSY_MS);
}

function showLists(isShown: boolean): void {
  byId("sidebar").hidden = !isShown;
  byId("lists").ariaPressed = String(isShown);
}

function onClick(id: string, change: () => void): void {
  byId(id).onclick = () => {
    change();
    render();
  };
}

for (const menu of MENUS)
  byId(menu).onchange = () => send({ type: "choose", menu, value: byId<HTMLSelectElement>(menu).value });
for (const name of SWITCHES) byId(name).onclick = () => send({ type: "switch", name, on: !view?.switches[name] });
byId("save").onchange = () => {
  const menu = byId<HTMLSelectElement>("save");
  send({ type: "save", format: menu.value });
  menu.value = "";
};
onClick("unzoom", () => stage.unzoom());
onClick("unflag", () => send({ type: "unflag" }));
onClick("drag-flags", () => (stage.dragFlags = true));
onClick("drag-zooms", () => (stage.dragFlags = false));
onClick("theme", () => localStorage.setItem("theme", (theme = theme === "dark" ? "light" : "dark")));
onClick("lists", () => showLists(byId("lists").ariaPressed !== "true"));
const roomForLists = matchMedia("(min-width: 860px)");
roomForLists.onchange = () => showLists(roomForLists.matches);
showLists(roomForLists.matches);
addEventListener(
  "keydown",
  ({ key, target }) => key === "Escape" && !(target instanceof HTMLInputElement) && stage.unzoom(),
);
render();
