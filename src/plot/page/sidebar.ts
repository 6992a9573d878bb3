import {
  BEAM_COLUMNS,
  type Action,
  type Chosen,
  type DataSetListing,
  type Listings,
  type ResultEntry,
  type ScanEntry,
  type View,
} from "../live/protocol";
import { byId, element, fillMenu } from "./dom";

const BEAM_LABELS = { ifnum: "IF", plnum: "pol", fdnum: "feed" } as const;
/** More would make the page slow; the filter reaches the rest. */
const MAX_LISTED_SCANS = 2000;

const hint = (text: string) => element("li", { className: "hint" }, text);
const scanKey = ({ scan, timestamp }: Pick<ScanEntry, "scan" | "timestamp">) => `scan ${scan} ${timestamp}`;
const resultKey = (name?: string) => `result ${name}`;

const beamInMenus = () =>
  Object.fromEntries(BEAM_COLUMNS.map((name) => [name, Number(byId<HTMLSelectElement>(name).value)]));

/** The lists of scans and results. */
export class Sidebar {
  private shown: Partial<Listings> = {};
  private dataSet?: DataSetListing;
  private chosen: Chosen = {};

  constructor(private readonly send: (action: Action) => void) {
    byId("filter").oninput = () => this.listScans();
    for (const beam of BEAM_COLUMNS) byId(beam).onchange = () => send({ type: "beam", ...beamInMenus() });
    this.listScans();
  }

  show({ dataSet, results, chosen }: View): void {
    if (dataSet !== this.shown.dataSet) {
      this.dataSet = dataSet && (JSON.parse(new TextDecoder().decode(dataSet)) as DataSetListing);
      this.listScans();
    }
    if (JSON.stringify(results) !== JSON.stringify(this.shown.results)) {
      const rows = results.map((result) => this.resultRow(result));
      byId("results").replaceChildren(...(rows.length > 0 ? rows : [hint("Named results appear here.")]));
    }
    this.shown = { dataSet, results };
    this.chosen = chosen;
    // A scan may lack what the menus asked for, so they follow what is plotted.
    for (const beam of BEAM_COLUMNS) {
      const plotted = chosen.scan?.[beam];
      if (plotted !== undefined) byId<HTMLSelectElement>(beam).value = String(plotted);
    }
    this.markChosen();
  }

  private markChosen(): void {
    const { scan, result } = this.chosen;
    const key = scan ? scanKey(scan) : result && resultKey(result);
    for (const row of Array.from(document.querySelectorAll<HTMLElement>("#sidebar li[data-key]")))
      row.classList.toggle("chosen", row.dataset.key === key);
  }

  private listScans(): void {
    const { name = "", scans = [], beams } = this.dataSet ?? {};
    Object.assign(byId("data-set"), { textContent: name, title: name });
    byId("scan-controls").hidden = !beams;
    for (const beam of BEAM_COLUMNS) {
      const menu = byId<HTMLSelectElement>(beam);
      fillMenu(menu, beams?.[beam].map(String) ?? [], menu.value, (choice) => `${BEAM_LABELS[beam]} ${choice}`);
    }
    const wanted = byId<HTMLInputElement>("filter").value.trim().toLowerCase();
    const matching = scans.filter(({ scan, source, procedure }) =>
      `${scan} ${source} ${procedure}`.toLowerCase().includes(wanted),
    );
    const rows = matching.slice(0, MAX_LISTED_SCANS).map((scan) => this.scanRow(scan));
    if (matching.length > rows.length) rows.push(hint(`${matching.length - rows.length} more: narrow the filter.`));
    if (rows.length === 0) rows.push(hint(beams ? "No scan matches." : "Open data with filein."));
    byId("scans").replaceChildren(...rows);
    this.markChosen();
  }

  private scanRow({ scan, timestamp, source, procedure, integrationCount }: ScanEntry): HTMLLIElement {
    const plot = (waterfall: boolean) => () =>
      this.send({ type: "scan", scan, timestamp, waterfall, ...beamInMenus() });
    const title = `${timestamp}, ${integrationCount} integrations`;
    const words = [element("b", {}, String(scan)), element("span", {}, source), element("i", {}, procedure)];
    const row = element(
      "li",
      {},
      element("button", { className: "entry", title, onclick: plot(false) }, ...words),
      element(
        "button",
        { className: "waterfall", title: "Waterfall", ariaLabel: `Waterfall of scan ${scan}`, onclick: plot(true) },
        "▤",
      ),
    );
    row.dataset.key = scanKey({ scan, timestamp });
    return row;
  }

  private resultRow({ name, description, isPlottable }: ResultEntry): HTMLLIElement {
    const onclick = () => this.send({ type: "result", name });
    const properties = { className: "entry", title: description, disabled: !isPlottable, onclick };
    const row = element("li", {}, element("button", properties, element("b", {}, name), element("i", {}, description)));
    row.dataset.key = resultKey(name);
    return row;
  }
}
