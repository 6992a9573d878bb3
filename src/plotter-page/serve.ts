import { hostname } from "node:os";
import { openInBrowser } from "../plot/live/browser";
import { asNumber, asToggle, checkedOptions, type Checks } from "../support/arguments";
import type { Workspace } from "../workspace/workspace";
import type { Call } from "../commands/command";
import type { CommandContext } from "../commands/invoke";
import { PlotterPage } from "./page";

/** So that a cursor command on the next line finds the page open. */
const BROWSER_START_MS = 5000;
const MAX_PORT = 65535;

/** How `servePlotterPage` serves the page. */
export interface PlotterPageOptions {
  /** The port on 127.0.0.1; any free one by default. */
  readonly port?: number;
  /** Prints the address without opening a browser. */
  readonly nobrowser?: boolean;
  /** Returns only when a browser shows the page. */
  readonly wait?: boolean;
  /** Stops serving the page instead. */
  readonly close?: boolean;
}

const PAGE_CHECKS: Checks<PlotterPageOptions> = {
  port: asNumber({ min: 0, max: MAX_PORT, whole: true }),
  nobrowser: asToggle,
  wait: asToggle,
  close: asToggle,
};

/** Serves the live page, if it is not served already, and prints and returns its address. */
export function servePlotterPage(
  workspace: Workspace,
  commands: Call["commands"],
  given: PlotterPageOptions = {},
): string | undefined {
  const options = checkedOptions("servePlotterPage", given, PAGE_CHECKS);
  if (options.close) return void closePlotterPage(workspace);
  const { console, plotter } = workspace;
  const earlier = plotter.display.page instanceof PlotterPage ? plotter.display.page : undefined;
  const isReusable = earlier && (!options.port || options.port === earlier.server.port);
  const page = isReusable ? earlier : new PlotterPage({ workspace, commands } as CommandContext, options.port ?? 0);
  if (!isReusable) closePlotterPage(workspace);
  plotter.display.page = page;
  page.publish();

  const { address, launchAddress, port } = page.server;
  console.print(`Plotter page: ${address}`);
  const isOpening = console.interactive && !options.nobrowser && !earlier && openInBrowser(launchAddress);
  if (!isOpening)
    console.note(`From another machine, first run there: ssh -N -L ${port}:127.0.0.1:${port} ${hostname()}`);
  if (isOpening || options.wait) page.server.waitUntil(() => page.watched, options.wait ? Infinity : BROWSER_START_MS);
  return address;
}

function closePlotterPage({ plotter: { display } }: Workspace): void {
  if (display.page instanceof PlotterPage) display.page.server.close();
  display.page = undefined;
}
