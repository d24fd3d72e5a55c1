// The frames, the closures and the store, as elements that are yet to be placed.

import type { Cell, Content, Frame, Memory, Names, Pointer, Thing } from "../../../generated/aps";
import { type Child, classes, counted, make } from "../../dom";
import type { Snapshot } from "../../editor/snapshot";
import { textOf } from "./words";

/** Where an arrow starts. */
export interface Socket {
  dot: HTMLElement;
  pointer: Pointer;
}

/** A vector's line holds about this many characters, and five or ten cells. */
const LINE = 36;
/** How many arrows can run side by side under a line of cells. */
export const LANES = 3;

export class Boxes {
  readonly frames: HTMLElement;
  readonly things = new Map<string, HTMLElement>();
  readonly sockets: Socket[] = [];

  constructor(
    memory: Memory,
    private readonly snapshot: Snapshot,
  ) {
    this.frames = make("div", "box frames");
    let next = 0;
    for (const frame of memory.frames) {
      const skipped = frame.depth - next;
      if (skipped > 0) this.frames.append(make("p", "gap", counted(skipped, "more call")));
      this.frames.append(this.#frame(frame, frame === memory.frames.at(-1)));
      next = frame.depth + 1;
    }
    for (const thing of memory.things) this.things.set(thing.id, this.#thing(thing));
  }

  #frame(frame: Frame, isTop: boolean): HTMLElement {
    const { depth, name, call, closure, names, operands, result } = frame;
    const header = make(
      "header",
      "",
      make("span", "title", name),
      call && make("small", "", `from line ${this.snapshot.line(call)}`),
      closure && this.#dot(closure),
    );
    const rows = [
      ...this.#names(names),
      ...operands.map((it, rank) => this.#row("aside", rank === 0 ? "computed" : "", it)),
      result && this.#row("aside changed", "returns", result),
    ];
    const role = isTop ? "top" : depth > 0 && "waiting";
    return make("section", classes("frame", role), header, make("div", "rows", ...rows));
  }

  #names({ leftOut, rows }: Names): Child[] {
    const shown = rows.map(({ name, ty, content, isNew, isHidden }) => {
      const className = classes(isNew && "changed", isHidden && "hidden");
      // A function under its own name needs to say it only once.
      const row =
        content.kind === "function" && content.text.startsWith(`${name} [`)
          ? make("div", `row routine ${className}`, make("span", "function name", name))
          : this.#row(className, name, content);
      row.title = `${name} : ${ty}`;
      return row;
    });
    return [leftOut > 0 && make("p", "gap", counted(leftOut, "earlier name")), ...shown];
  }

  #row(className: string, name: string, content: Content): HTMLElement {
    return make("div", `row ${className}`, make("span", "name", name), this.#content(content));
  }

  #content(content: Content): HTMLElement {
    if (content.kind !== "pointer") return make("span", content.kind, textOf(content));
    const { to, sort, index } = content;
    const label = sort === "closure" ? ["closure"] : [address(to), index !== null && `[${index}]`];
    return make("span", `pointer to-${sort}`, make("span", "", ...label), this.#dot(content));
  }

  #dot(pointer: Pointer): HTMLElement {
    const dot = make("span", `dot to-${pointer.sort}`);
    this.sockets.push({ dot, pointer });
    return dot;
  }

  #thing(thing: Thing): HTMLElement {
    if (thing.kind === "closure") {
      const place = make("small", "", `line ${this.snapshot.line(thing.body)}`);
      const header = make("header", "entry", make("span", "title", thing.title), place);
      return make(
        "section",
        "box closure to-closure",
        header,
        make("div", "rows", ...this.#names(thing.names)),
      );
    }
    const tag = make("span", "tag entry", address(thing.id));
    const cells = thing.cells.map((cell) => this.#cell(cell));
    const news = thing.isNew && "new";
    if (thing.kind === "variable") {
      return make("div", classes("box variable to-cell", news), tag, ...cells);
    }
    const grid = make("div", "cells");
    for (const [rank, cell] of cells.entries()) {
      const next = (thing.cells[rank - 1]?.index ?? -1) + 1;
      if (Number(cell.dataset.index) > next) grid.append(make("span", "ellipsis", "⋯"));
      grid.append(cell);
    }
    const longest = Math.max(...thing.cells.map(({ content }) => textOf(content).length));
    const perLine = Math.min(grid.children.length, 10 * longest <= LINE ? 10 : 5);
    grid.style.setProperty("--per-line", String(perLine));
    const shape = thing.cells.some(({ content }) => content.kind === "pointer") ? "tall" : "wide";
    const box = make("div", classes("box vector to-vector", shape, news), tag, grid);
    const lanes = new Set(
      this.sockets.flatMap(({ pointer: { to, index } }) => (to === thing.id ? (index ?? []) : [])),
    );
    box.style.setProperty("--lanes", String(Math.min(LANES, lanes.size)));
    return box;
  }

  #cell({ index, content, was }: Cell): HTMLElement {
    const earlier = was && was.kind !== "unset" && make("small", "was", `was ${textOf(was)}`);
    const cell = make("span", classes("cell", !!was && "changed"), earlier, this.#content(content));
    cell.dataset.index = String(index);
    return cell;
  }
}

/** `a12`, with its number below the line. */
function address(id: string): HTMLElement {
  return make("span", "", id.slice(0, 1), make("sub", "", id.slice(1)));
}
