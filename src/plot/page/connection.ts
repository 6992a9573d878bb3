import type { Action, ArrayReference, Reply, View } from "../live/protocol";

const ARRAY_TYPES = { float32: Float32Array, float64: Float64Array, bytes: Uint8Array };

export interface Listener {
  view(view: View): void;
  /** `isLast` if no other action waits. */
  reply(action: Action, reply: Reply, isLast: boolean): void;
  connected(isConnected: boolean): void;
}

/** Receives views from the prompt and sends it actions. */
export class Connection {
  private arrays = new Map<number, ArrayBufferView>();
  private latestJson?: string;
  private isLoading = false;
  private readonly queue: Action[] = [];

  constructor(private readonly listener: Listener) {
    const events = new EventSource("views");
    events.onopen = () => listener.connected(true);
    events.onerror = () => listener.connected(false);
    events.onmessage = ({ data }: MessageEvent<string>) => {
      this.latestJson = data;
      if (!this.isLoading) void this.loadViews();
    };
  }

  /** One at a time, in order. While the prompt is busy, only the last of a run of zooms or channels waits. */
  send(action: Action): void {
    const waiting = this.queue.length > 1 ? this.queue.at(-1) : undefined;
    const isNextZoom = action.type === "zoom" && waiting?.type === "zoom" && waiting.plotId === action.plotId;
    if (waiting && (isNextZoom || (action.type === "channel" && waiting.type === "channel")))
      Object.assign(waiting, action);
    else if (this.queue.push(action) === 1) void this.sendQueue();
  }

  private async sendQueue(): Promise<void> {
    while (this.queue.length > 0) {
      const [action] = this.queue;
      const reply = await post(action).catch((): Reply => ({ failed: true, message: "The prompt did not answer." }));
      this.queue.shift();
      this.listener.reply(action, reply, this.queue.length === 0);
    }
  }

  /** Views that arrive while one loads are skipped, but for the last. */
  private async loadViews(): Promise<void> {
    this.isLoading = true;
    while (this.latestJson !== undefined) {
      const json = this.latestJson;
      this.latestJson = undefined;
      // An array is missing only if a newer view has replaced this one.
      const view = await this.load(json).catch(() => undefined);
      if (view) this.listener.view(view);
    }
    this.isLoading = false;
  }

  private async load(json: string): Promise<View> {
    const isReference = (value: unknown): value is ArrayReference =>
      typeof value === "object" && value !== null && "arrayId" in value;
    const wanted = new Map<number, ArrayReference["type"]>();
    JSON.parse(json, (_, value: unknown) => (isReference(value) && wanted.set(value.arrayId, value.type), value));
    const loading = [...wanted].map(
      async ([id, type]) => [id, this.arrays.get(id) ?? (await fetchArray(id, type))] as const,
    );
    this.arrays = new Map(await Promise.all(loading));
    // JSON has no NaN: it arrives as null.
    return JSON.parse(json, (_, value: unknown) =>
      isReference(value) ? this.arrays.get(value.arrayId) : (value ?? NaN),
    ) as View;
  }
}

async function fetchArray(id: number, type: ArrayReference["type"]): Promise<ArrayBufferView> {
  const response = await fetch(`array/${id}`);
  if (!response.ok) throw new Error(`Array ${id} is gone.`);
  return new ARRAY_TYPES[type](await response.arrayBuffer());
}

async function post(action: Action): Promise<Reply> {
  const response = await fetch("action", { method: "POST", body: JSON.stringify(action) });
  const isFile = response.headers.get("Content-Type") === "application/octet-stream";
  return isFile ? { file: new Uint8Array(await response.arrayBuffer()) } : ((await response.json()) as Reply);
}
