// The library, away from the page's own thread.

import { expose } from "comlink";

import * as aps from "../../generated/aps";
import { Log } from "./log";

let watch: aps.Watch | undefined;

const api = {
  load(module: WebAssembly.Module): void {
    aps.initSync({ module });
  },

  choices: aps.choices,
  decode: aps.decode,
  problems: aps.problems,
  colours: aps.colours,
  hint: aps.hint,
  completions: aps.completions,
  format: aps.format,
  derive: aps.derive,

  /** The worker is busy until the end, so what is printed goes out as plain messages. */
  run(draft: aps.Draft): aps.Ending {
    const log = new Log((printed) => {
      postMessage({ printed });
    });
    try {
      return aps.run(draft, log);
    } finally {
      log.flush();
    }
  },

  watch(draft: aps.Draft, grain: aps.Grain): void {
    watch = new aps.Watch(draft, grain);
  },
  show: (step: number) => watch?.show(step),
  recut: (grain: aps.Grain, step: number) => watch?.recut(grain, step) ?? step,
};

export type Api = typeof api;

expose(api);
