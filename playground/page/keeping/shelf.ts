// Where texts are kept: the reader's own, a link's, and those that something has replaced.

import type { Choices } from "../../generated/aps";
import { load, store } from "./storage";
import { isOriginal, type Work, workOf } from "./work";

const MOST_EARLIER = 10;

export class Shelf {
  /** The reader's own text as this tab last saw it. */
  #seen: string | undefined;

  constructor(private readonly choices: Choices) {}

  own(): Work | undefined {
    const work = this.#read(load("localStorage", "own"));
    this.#seen = work?.text;
    return work;
  }

  /** Tells whether it is kept. What another tab has written meanwhile is set aside. */
  keepOwn(work: Work): boolean {
    const seen = this.#seen;
    const stored = this.own();
    if (stored && stored.text !== seen) this.setAside(stored);
    const isKept = store("localStorage", "own", work);
    if (isKept) this.#seen = work.text;
    return isKept;
  }

  /** The program of a link, if this tab has edited it. */
  guest(fragment: string): Work | undefined {
    return this.#read(load("sessionStorage", fragment));
  }

  keepGuest(fragment: string, work: Work): boolean {
    return store("sessionStorage", fragment, work);
  }

  /** The latest first. */
  earlier(): Work[] {
    const stored = load("localStorage", "earlier");
    return Array.isArray(stored) ? stored.flatMap((fields) => this.#read(fields) ?? []) : [];
  }

  setAside(work: Work): void {
    if (!isOriginal(work)) return;
    const others = this.earlier().filter(({ text }) => text !== work.text);
    const works = [work, ...others].slice(0, MOST_EARLIER);
    while (works.length > 0 && !store("localStorage", "earlier", works)) works.pop();
  }

  #read(fields: unknown): Work | undefined {
    try {
      return workOf(fields as Record<string, unknown>, this.choices);
    } catch {
      return undefined;
    }
  }
}
