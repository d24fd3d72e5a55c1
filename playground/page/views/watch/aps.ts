// A step of APS: its memory, what it has echoed, and the rule that comes next.

import type { ApsState, Echoes } from "../../../generated/aps";
import { classes, make, rendered } from "../../dom";
import type { Mark } from "../../editor/marks";
import type { Snapshot } from "../../editor/snapshot";
import type { Diagram } from "../diagram/diagram";
import { narration } from "../diagram/words";
import { group, type Parts } from "./parts";

export function apsParts(state: ApsState, snapshot: Snapshot, diagram: Diagram): Parts {
  const { memory, rules, output } = state;
  const changes = narration(memory);
  const calls = memory.frames.flatMap(({ call }) => call ?? []);
  return {
    stage: [diagram.of(memory, snapshot)],
    strip: [
      echoes(output),
      changes.length > 0 && group("Just now", ...changes.map((it) => make("span", "chip", it))),
    ],
    card: [
      make("h2", "", rules.length > 1 ? "One of" : "Rule"),
      make("div", "rules", ...rules.map(rendered)),
    ],
    marks: calls.map((place): Mark => ({ place, role: "calling" })),
  };
}

function echoes({ latest: { items, count }, hasGrown }: Echoes): HTMLElement {
  const chips = items.map((integer, rank) =>
    make("span", classes("chip", hasGrown && rank === items.length - 1 && "changed"), integer),
  );
  const before = count === 0 ? "nothing yet" : count > items.length && "…";
  return group("Echoed", before && make("span", "faint", before), ...chips);
}
