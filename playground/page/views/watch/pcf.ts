// A step of the PCF machine: its four registers, and the transition that comes next.

import type { Excerpt, PcfState } from "../../../generated/aps";
import { classes, make } from "../../dom";
import type { Parts } from "./parts";

export function pcfParts({ now, before, transition, names }: PcfState): Parts {
  const registers = [
    register("accumulator", "Accumulator", now.accumulator, before?.accumulator),
    register("stack", "Stack, from its top", now.stack, before?.stack),
    register("environment", "Environment, from its end", now.environment, before?.environment),
    register("code", "Code", now.code, now.code),
  ];
  const legend = names.map(([name, code]) =>
    make("p", "bytecode", make("b", "", name), ` = [${code}]`),
  );
  return {
    stage: [make("div", "machine", ...registers), ...legend],
    card: [make("h2", "", "Next transition"), make("p", "transition", transition)],
  };
}

function register(kind: string, title: string, now: Excerpt, before = now): HTMLElement {
  // Lists grow at their start, so an item is compared with the one as far from the end.
  const shift = before.count - now.count;
  const items = now.items.map((item, rank) => {
    const earlier = before.items[rank + shift];
    const isNew = rank + shift < 0 || (earlier !== undefined && earlier !== item);
    return make("li", classes(isNew && "changed"), item);
  });
  const more = now.count - items.length;
  return make(
    "section",
    `register ${kind}`,
    make("h2", "", title),
    make("ol", "", ...items),
    now.count === 0 && make("p", "faint", "empty"),
    more > 0 && make("p", "faint", `${more.toLocaleString("en")} more`),
  );
}
