// The buttons and the slider that go along a run.

import type { Length } from "../../../generated/aps";
import { find, onClick } from "../../dom";

/** A run plays in about this long, unless a step would be too slow or too fast. In milliseconds. */
const SHOW_TIME = 20_000;
const SLOWEST = 700;
const FASTEST = 40;

export class Transport {
  readonly #slider = find("slider", HTMLInputElement);
  readonly #counter = find("counter", HTMLElement);
  readonly #play = find("play", HTMLButtonElement);
  #length: Length = { last: 0, isWhole: true };
  #timer: number | undefined;

  constructor(private readonly onMove: () => void) {
    const moves = {
      first: () => 0,
      back: () => this.step - 1,
      forward: () => this.step + 1,
      last: () => this.#length.last,
    };
    for (const [id, goal] of Object.entries(moves)) {
      onClick(id, () => {
        this.pause();
        this.#moveTo(goal());
      });
    }
    this.#slider.addEventListener("input", () => {
      this.pause();
      this.#moveTo(this.step);
    });
    onClick("play", () => {
      if (this.#timer === undefined) this.#start();
      else this.pause();
    });
  }

  get step(): number {
    return this.#slider.valueAsNumber;
  }

  /** Shows another run, and tells nobody. */
  set(step: number, length: Length): void {
    this.#length = length;
    this.#slider.max = String(length.last);
    this.#show(step);
  }

  pause(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#play.ariaPressed = "false";
  }

  #start(): void {
    const { last } = this.#length;
    if (this.step === last) this.#moveTo(0);
    const period = Math.min(SLOWEST, Math.max(FASTEST, SHOW_TIME / last));
    const stride = Math.max(1, Math.round((last * period) / SHOW_TIME));
    this.#play.ariaPressed = "true";
    this.#timer = window.setInterval(() => {
      this.#moveTo(this.step + stride);
      if (this.step === this.#length.last) this.pause();
    }, period);
  }

  #moveTo(step: number): void {
    this.#show(step);
    this.onMove();
  }

  /** The slider itself keeps the step within the run. */
  #show(step: number): void {
    const { last, isWhole } = this.#length;
    this.#slider.valueAsNumber = step;
    this.#slider.style.setProperty("--done", `${(100 * this.step) / Math.max(1, last)}%`);
    const [now, total] = [this.step, last].map((count) => count.toLocaleString("en"));
    this.#counter.textContent = `${now} of ${total}${isWhole ? "" : "+"}`;
    this.#counter.style.minWidth = `${2 * String(total).length + 4}ch`;
  }
}
