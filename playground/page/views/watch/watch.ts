// A run, one step at a time.

import type { Grain, Scene, Showing } from "../../../generated/aps";
import { chosen, counted, fill, find, make } from "../../dom";
import type { Mark } from "../../editor/marks";
import type { Snapshot } from "../../editor/snapshot";
import { Library } from "../../library/client";
import { problemCard } from "../../problems";
import { Diagram } from "../diagram/diagram";
import { View } from "../view";
import { apsParts } from "./aps";
import { logoParts } from "./logo";
import type { Parts } from "./parts";
import { pcfParts } from "./pcf";
import { Transport } from "./transport";

export class WatchView extends View {
  protected readonly library = new Library();
  readonly #transport = new Transport(() => void this.#catchUp());
  readonly #grains = find("grain", HTMLElement);
  readonly #stage = find("stage", HTMLElement);
  readonly #diagram = new Diagram(this.#stage);
  readonly #strip = find("strip", HTMLElement);
  readonly #card = find("card", HTMLElement);
  /** The text whose run the worker holds. */
  #snapshot: Snapshot | undefined;
  #isWaiting = false;

  constructor() {
    super("watch");
    this.#grains.addEventListener("change", () => void this.#recut());
  }

  /** Another program is watched from its start, where an edited one is from the same step. */
  rewind(): void {
    this.#transport.pause();
    this.#transport.set(0, { last: 0, isWhole: true });
  }

  override stop(): void {
    this.#transport.pause();
    super.stop();
  }

  protected async work(snapshot: Snapshot): Promise<string> {
    this.#transport.pause();
    this.#snapshot = undefined;
    this.#isWaiting = false;
    await this.library.ask((api) => api.watch(snapshot.draft, this.#grain()));
    this.#snapshot = snapshot;
    await this.#jumpTo(this.#transport.step);
    return "";
  }

  #grain(): Grain {
    return chosen(this.#grains) === "rule" ? "rule" : "command";
  }

  async #recut(): Promise<void> {
    this.#transport.pause();
    await this.#jumpTo(
      await this.library.ask((api) => api.recut(this.#grain(), this.#transport.step)),
    );
  }

  async #jumpTo(step: number): Promise<void> {
    const showing = await this.library.ask((api) => api.show(step));
    if (showing?.kind === "step") this.#transport.set(showing.step, showing.length);
    this.#show(showing);
  }

  /** Asks for one step at a time, so a drag skips those that there is no time for. */
  async #catchUp(): Promise<void> {
    if (this.#isWaiting || !this.#snapshot) return;
    this.#isWaiting = true;
    let asked;
    do {
      const step = (asked = this.#transport.step);
      this.#show(await this.library.ask((api) => api.show(step)));
    } while (asked !== this.#transport.step);
    this.#isWaiting = false;
  }

  #show(showing: Showing | undefined): void {
    const snapshot = this.#snapshot;
    if (!showing || !snapshot) return;
    if (showing.kind === "refusal") {
      this.#put({ stage: showing.problems.map((it) => problemCard(it, snapshot)) });
      return;
    }
    const { step, length, scene } = showing;
    const parts = partsOf(scene, snapshot, this.#diagram);
    const problems = scene.problems.map((problem) => problemCard(problem, snapshot));
    const ending = length.isWhole
      ? "The program has ended."
      : `The run goes on, but only its first ${counted(length.last, "step")} can be watched.`;
    if (problems.length > 0) parts.card = problems;
    else if (step === length.last) parts.card = [make("p", "hint", ending)];
    this.#put(parts);
    this.#stage.dataset.step = String(step);

    const role = problems.length > 0 ? "failing" : "current";
    const marks: Mark[] = scene.place ? [{ place: scene.place, role }] : [];
    snapshot.mark([...marks, ...(parts.marks ?? [])]);
  }

  #put({ stage, strip = [], card = [] }: Parts): void {
    const { scrollTop, scrollLeft } = this.#stage;
    fill(this.#stage, ...stage);
    fill(this.#strip, ...strip);
    fill(this.#card, ...card);
    this.#diagram.arrange();
    this.#stage.scrollTo(scrollLeft, scrollTop);
    this.#reveal(this.#stage.querySelector(".changed") ?? this.#stage.querySelector(".frame.top"));
  }

  /** Scrolls the stage, and not the page. */
  #reveal(element: Element | null): void {
    if (!element) return;
    const [inner, outer] = [element.getBoundingClientRect(), this.#stage.getBoundingClientRect()];
    const margin = 24;
    const right = Math.max(0, inner.right + margin - outer.right);
    const down = Math.max(0, inner.bottom + margin - outer.bottom);
    this.#stage.scrollBy(
      Math.min(right, inner.left - margin - outer.left),
      Math.min(down, inner.top - margin - outer.top),
    );
  }
}

function partsOf({ state }: Scene, snapshot: Snapshot, diagram: Diagram): Parts {
  switch (state.language) {
    case "aps":
      return apsParts(state, snapshot, diagram);
    case "logo":
      return logoParts(state);
    case "pcf":
      return pcfParts(state);
  }
}
