// The memory of APS as boxes and arrows.

import type { Memory } from "../../../generated/aps";
import { classes, fill, make } from "../../dom";
import type { Snapshot } from "../../editor/snapshot";
import { arrow, canvas, type Course, glide } from "./arrows";
import { Boxes, type Socket } from "./boxes";
import { layOut, type Point } from "./layout";
import { type Wire, wiring } from "./wiring";

/** The picture is fitted to the stage within these scales, and then scrolls. */
const SMALLEST = 0.7;
const LARGEST = 1.2;
const GLIDE = { duration: 220, easing: "ease-out" };
const ORIGIN = { x: 0, y: 0 };

const calm = matchMedia("(prefers-reduced-motion: reduce)");

export class Diagram {
  readonly #sheet = make("div", "sheet");
  readonly #floor = make("div", "", this.#sheet);
  readonly #canvas = canvas();
  readonly #left = make("h2", "", "Environment ρ and calls");
  readonly #right = make("h2", "", "Store σ and closures");
  readonly #element = make(
    "div",
    "diagram",
    make("header", "", this.#left, this.#right),
    this.#floor,
  );
  #boxes: Boxes | undefined;
  #scale = LARGEST;
  #drawn = new Map<Wire, SVGElement>();
  /** Where each thing was last put, by its id. */
  #corners = new Map<string, Point>();

  constructor(private readonly stage: HTMLElement) {
    const arrange = () => {
      this.#corners.clear();
      this.#scale = LARGEST;
      this.arrange();
    };
    new ResizeObserver(arrange).observe(stage, { box: "border-box" });
    document.fonts.addEventListener("loadingdone", arrange);
    this.#sheet.addEventListener("pointerover", ({ target }) => {
      this.#light(target instanceof Element ? target.closest(".row, .box:not(.frames)") : null);
    });
    this.#sheet.addEventListener("pointerleave", () => {
      this.#light(null);
    });
  }

  /** What to put on the stage, and then to arrange. */
  of(memory: Memory, snapshot: Snapshot): HTMLElement {
    this.#boxes = new Boxes(memory, snapshot);
    fill(this.#sheet, this.#boxes.frames, ...this.#boxes.things.values(), this.#canvas);
    this.#right.hidden = memory.things.length === 0;
    return this.#element;
  }

  arrange(): void {
    if (!this.#boxes || !this.#element.checkVisibility()) return;
    this.#sheet.style.scale = "";
    const em = parseFloat(getComputedStyle(this.#sheet).fontSize);
    const { root, wires } = wiring(this.#boxes, em);
    // What a cell held before is written over its edge.
    const room = {
      width: this.#floor.clientWidth - 2 * em,
      height: this.stage.clientHeight - 4 * em,
    };
    const layOutAt = (scale: number) =>
      layOut(root, wires, {
        gutters: [3 * em, 8 * em],
        room: room.width / scale,
        betweenBoxes: 0.25 * em,
        betweenLanes: 0.55 * em,
      });
    const tight = layOutAt(LARGEST);
    const scale = this.#rescale(Math.min(room.width / tight.width, room.height / tight.height));
    // A picture that shrinks for its height leaves more width to its arrows.
    const { corners, routes, gutter, height } = layOutAt(scale);

    const earlier = calm.matches ? new Map<string, Point>() : this.#corners;
    this.#corners = new Map(wires.map(({ to }) => [to.id, corners.get(to) ?? ORIGIN]));
    this.#drawn = new Map();
    for (const wire of wires) {
      const corner = corners.get(wire.to) ?? ORIGIN;
      const drawn = draw(wire, routes.get(wire) ?? [], corner, earlier.get(wire.to.id), em);
      this.#drawn.set(wire, drawn);
    }
    fill(this.#canvas, ...this.#drawn.values());

    this.#sheet.style.scale = String(scale);
    this.#floor.style.height = `${height * scale}px`;
    this.#left.style.minWidth = `${(root.width + gutter) * scale}px`;
  }

  /** It shrinks as soon as it must, but grows only by much, so that it stays still as a run goes. */
  #rescale(fitting: number): number {
    const best = Math.min(LARGEST, Math.max(SMALLEST, Math.floor(fitting * 20) / 20));
    if (best < this.#scale || best >= Math.min(LARGEST, this.#scale + 0.2)) this.#scale = best;
    return this.#scale;
  }

  /** Brings out the arrows that leave or reach a row or a box. */
  #light(pointed: Element | null): void {
    for (const [{ socket, to }, drawn] of this.#drawn) {
      drawn.classList.toggle("lit", pointed === to.element || !!pointed?.contains(socket.dot));
    }
  }
}

/** Puts the box of a wire at its `corner`, and draws the wire. Both glide from where it `was`. */
function draw(wire: Wire, route: Point[], corner: Point, was: Point | undefined, em: number) {
  const { to, entry, landing, socket } = wire;
  const translation = ({ x, y }: Point) => `${x}px ${y}px`;
  const course = ({ x, y }: Point): Course => ({
    route: route.with(-1, { x, y: y + entry }),
    landing: landing && { x: x + landing.x, y: y + landing.y },
    size: 0.55 * em,
  });
  const drawn = arrow(course(corner));
  drawn.setAttribute("class", styleOf(socket));
  to.element.style.translate = translation(corner);
  if (was && translation(was) !== translation(corner)) {
    to.element.animate({ translate: [was, corner].map(translation) }, GLIDE);
    glide(drawn, course(was), GLIDE);
  }
  return drawn;
}

function styleOf({ dot, pointer }: Socket): string {
  return classes(
    `arrow to-${pointer.sort}`,
    !!dot.closest("header") && "dashed",
    !!dot.closest(".waiting") && "distant",
    !!dot.closest(".changed") && "fresh",
  );
}
