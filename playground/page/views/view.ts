// What the three views share: a worker of their own, and a line that tells how the job is going.

import { find } from "../dom";
import type { Snapshot } from "../editor/snapshot";
import type { Library } from "../library/client";
import { reasonOf } from "../notice";

export abstract class View {
  readonly #panel: HTMLElement;
  readonly #status: HTMLElement;

  protected abstract readonly library: Library;

  constructor(name: string) {
    this.#panel = find(name, HTMLElement);
    this.#status = find(`${name}-status`, HTMLElement);
  }

  /** Gives the status that the job ends with. */
  protected abstract work(snapshot: Snapshot): Promise<string>;

  /** Replaces the job in progress, if there is one. */
  async start(snapshot: Snapshot): Promise<void> {
    this.library.stop();
    this.#panel.classList.add("busy");
    this.tell("Running…");
    try {
      this.tell(await this.work(snapshot));
    } catch (error) {
      this.tell(`The browser ended it: ${reasonOf(error)}.`);
    }
    this.#panel.classList.remove("busy");
  }

  stop(): void {
    if (!this.#panel.classList.contains("busy")) return;
    this.library.stop();
    this.#panel.classList.remove("busy");
    this.tell("Stopped.");
  }

  /** Also gives back the memory that a finished job keeps. */
  close(): void {
    this.stop();
    this.library.stop();
  }

  protected tell(status: string): void {
    this.#status.textContent = status;
  }
}
