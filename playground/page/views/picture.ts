import { classes, make, rendered } from "../dom";

/** A longer document is drawn in hairlines, which a browser paints ten times as fast. */
const DENSE = 100_000;

/** The library's picture of a turtle's path. */
export function picture(svg: string): HTMLElement {
  const element = make("div", classes("picture", svg.length > DENSE && "dense"), rendered(svg));
  element.role = "img";
  element.ariaLabel = "The turtle's path";
  return element;
}
