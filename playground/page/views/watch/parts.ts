import { type Child, make } from "../../dom";
import type { Mark } from "../../editor/marks";

/** What a step puts in the Watch view, from top to bottom. */
export interface Parts {
  stage: Child[];
  strip?: Child[];
  card?: Child[];
  /** Besides the current form. */
  marks?: Mark[];
}

/** A group of the strip, under its title. */
export function group(title: string, ...items: Child[]): HTMLElement {
  return make("div", "group", make("h2", "", title), ...items);
}
