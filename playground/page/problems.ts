// An error as a card: what is wrong, where, and how to mend it.

import type { Fix, Place, Problem, Remark } from "../generated/aps";
import { button, type Child, make, prose } from "./dom";
import type { Snapshot } from "./editor/snapshot";

export function problemCard(problem: Problem, snapshot: Snapshot): HTMLElement {
  const { code, message, place, labels, calls, help, fixes, isLimit } = problem;
  const at = (where: Place) =>
    button("link", `line ${snapshot.line(where)}`, () => {
      snapshot.visit(where);
    });
  const remark = (where: Place, ...words: Child[]) =>
    make("li", "", at(where), make("span", "", ...words));
  const label = (it: Remark) => remark(it.place, ...prose(it.message));
  const call = (it: Remark) => remark(it.place, "in a call of ", make("code", "", it.message));
  const fix = (it: Fix) =>
    button("fix", make("span", "", "Fix: ", ...prose(it.message)), () => {
      snapshot.apply(it.edits);
    });
  const advice = help?.split("\n").filter((line) => fixes.every((it) => it.message !== line));
  return make(
    "article",
    "problem",
    make("header", "", make("strong", "", ...prose(message)), make("small", "", code)),
    make(
      "ul",
      "",
      labels.length === 0 && place && remark(place),
      ...labels.map(label),
      ...calls.map(call),
    ),
    ...(advice ?? []).map((line) => make("p", "", ...prose(line))),
    isLimit &&
      make("p", "", ...prose("This page's limits are fixed. Those of `aps-repl` are not.")),
    ...fixes.map(fix),
  );
}
