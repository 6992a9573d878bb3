// The page's web server. It has a thread of its own, so that the page stays live while the prompt computes or waits.
import fs from "node:fs";
import http, { type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { workerData } from "node:worker_threads";
import { errorCode } from "../../support/file-errors";
import { builtFile } from "../../support/paths";
import { SECURITY_HEADERS, isLocalRequest, matchesSecret } from "./access";
import { SHARED, type Action, type FromServer, type Reply, type ToServer } from "./protocol";
import type { ServerSetup } from "./server";

const MAX_ACTION_BYTES = 4096;
const FILES = new Map([
  ["", ["assets/plotter.html", "text/html; charset=utf-8"]],
  ["plotter.js", ["plotter.page.js", "text/javascript; charset=utf-8"]],
  ["plotter.css", ["plotter.page.css", "text/css; charset=utf-8"]],
]);

const { channel, shared, token, ticket, port } = workerData as ServerSetup;
const watchers = new Set<ServerResponse>();
const arrays = new Map<number, Uint8Array>();
const unanswered = new Map<number, ServerResponse>();
let viewJson: string | undefined;
let isTicketUsed = false;
let actionCount = 0;

function wakePrompt(message?: FromServer): void {
  if (message) channel.postMessage(message);
  Atomics.store(shared, SHARED.watchers, watchers.size);
  Atomics.add(shared, SHARED.wakeUps, 1);
  Atomics.notify(shared, SHARED.wakeUps);
}

function send(response: ServerResponse, status: number, body: string | Uint8Array, type = "text/plain"): void {
  response.writeHead(status, { ...SECURITY_HEADERS, "Content-Type": type }).end(body);
}

function serve(request: IncomingMessage, response: ServerResponse): void {
  const [, secret = "", route] = /^\/([^/?]*)(?:\/([^?]*))?/.exec(request.url ?? "") ?? [];
  if (!isLocalRequest(request.headers)) return send(response, 403, "The plotter answers only on this machine.\n");
  const showsTicket = !isTicketUsed && matchesSecret(secret, ticket);
  if (!showsTicket && !matchesSecret(secret, token))
    return send(response, 403, "Use the address that plotter printed.\n");
  isTicketUsed ||= showsTicket;
  if (showsTicket || route === undefined)
    return void response.writeHead(303, { ...SECURITY_HEADERS, Location: `/${token}/` }).end();
  if (request.method !== (route === "action" ? "POST" : "GET")) return send(response, 405, "Wrong method.\n");
  if (route === "action") return takeAction(request, response);
  if (route === "views") return watch(response);
  const [file, type] = FILES.get(route) ?? [];
  const body = file ? fs.readFileSync(builtFile(file)) : arrays.get(Number(/^array\/(\d+)$/.exec(route)?.[1]));
  if (body) send(response, 200, body, type ?? "application/octet-stream");
  else send(response, 404, "Not found.\n");
}

function watch(response: ServerResponse): void {
  response.writeHead(200, { ...SECURITY_HEADERS, "Content-Type": "text/event-stream" });
  response.write(viewJson ? `data: ${viewJson}\n\n` : ":\n\n");
  watchers.add(response);
  wakePrompt();
  response.on("close", () => {
    watchers.delete(response);
    wakePrompt();
  });
}

function takeAction(request: IncomingMessage, response: ServerResponse): void {
  if (!(Number(request.headers["content-length"]) <= MAX_ACTION_BYTES)) return send(response, 413, "Too long.\n");
  let body = "";
  request.setEncoding("utf8").on("data", (text: string) => (body += text));
  request.on("end", () => {
    const action = parseAction(body);
    if (!action) return send(response, 400, "Not an action.\n");
    unanswered.set(++actionCount, response);
    wakePrompt({ type: "action", id: actionCount, action });
  });
}

/** The commands that an action runs check its values. */
function parseAction(text: string): Action | undefined {
  try {
    const action = JSON.parse(text) as Action;
    return typeof action.type === "string" ? action : undefined;
  } catch {
    return undefined;
  }
}

function answer(id: number, { file, ...reply }: Reply): void {
  const response = unanswered.get(id);
  unanswered.delete(id);
  if (response && file) send(response, 200, file, "application/octet-stream");
  else if (response) send(response, 200, JSON.stringify(reply), "application/json");
}

channel.on("message", (message: ToServer) => {
  if (message.type === "reply") return answer(message.id, message.reply);
  const used = new Set(message.ids);
  for (const [id, bytes] of message.added) arrays.set(id, new Uint8Array(bytes));
  for (const id of arrays.keys()) if (!used.has(id)) arrays.delete(id);
  viewJson = message.json;
  for (const watcher of watchers) watcher.write(`data: ${viewJson}\n\n`);
});

const server = http.createServer(serve);
server.on("error", (error) => wakePrompt({ type: "failed", code: errorCode(error) ?? error.message }));
server.listen(port, "127.0.0.1", () => wakePrompt({ type: "listening", port: (server.address() as AddressInfo).port }));
