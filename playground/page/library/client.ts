// The page's side of a worker.

import { type Remote, wrap } from "comlink";

import packed from "../../generated/aps.wasm.gz";
import type { Printed } from "./log";
import type { Api } from "./worker";

const script = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));
const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
const module = await WebAssembly.compile(await new Response(unpacked).arrayBuffer());

/** A worker that starts when it is first asked something, and again after each stop. */
export class Library {
  #started: { worker: Worker; api: Remote<Api> } | undefined;

  constructor(private readonly onPrinted?: (printed: Printed) => void) {}

  /** If it is stopped first, the answer never comes. */
  async ask<Answer>(question: (api: Remote<Api>) => Answer): Promise<Awaited<Answer>> {
    this.#started ??= this.#start();
    try {
      return await question(this.#started.api);
    } catch (error) {
      // A trap, or a stack that the browser cut short, leaves the module in any state.
      if (error instanceof Error && error.name !== "Error") this.stop();
      throw error;
    }
  }

  /** Ends whatever it is doing, and gives its memory back. */
  stop(): void {
    this.#started?.worker.terminate();
    this.#started = undefined;
  }

  #start() {
    const worker = new Worker(script);
    worker.addEventListener("message", ({ data }: MessageEvent<{ printed?: Printed }>) => {
      if (data.printed && worker === this.#started?.worker) this.onPrinted?.(data.printed);
    });
    const api = wrap<Api>(worker);
    void api.load(module);
    return { worker, api };
  }
}
