// A run from start to end.

import type { Ending } from "../../generated/aps";
import { counted, fill, find, make } from "../dom";
import type { Snapshot } from "../editor/snapshot";
import { Library } from "../library/client";
import type { Printed } from "../library/log";
import { problemCard } from "../problems";
import { picture } from "./picture";
import { View } from "./view";

export class ResultView extends View {
  protected readonly library = new Library((printed) => {
    this.#receive(printed);
  });
  readonly #log = find("output", HTMLElement);
  readonly #figure = find("figure", HTMLElement);
  readonly #first = make("div", "");
  readonly #last = make("div", "");
  /** What has come since the page was last drawn. */
  #pending: Printed[] = [];

  constructor() {
    super("result");
  }

  clear(): void {
    this.stop();
    this.tell("");
    this.#empty();
  }

  protected async work(snapshot: Snapshot): Promise<string> {
    this.#empty();
    const { problems, ...figures } = await this.library.ask((api) => api.run(snapshot.draft));
    this.library.stop();
    this.#draw();
    this.#showFigure(figures);
    const cards = problems.map((problem) => problemCard(problem, snapshot));
    this.#log.append(...cards);
    if (cards[0]) this.#log.scrollTop = cards[0].offsetTop - this.#log.clientHeight / 2;
    const place = problems[0]?.place;
    if (place) snapshot.mark([{ place, role: "failing" }]);
    return problems.length > 0 ? "Failed." : "Finished.";
  }

  #empty(): void {
    this.#pending = [];
    for (const part of [this.#first, this.#last, this.#figure]) fill(part);
    fill(this.#log, this.#first, this.#last);
  }

  #receive(printed: Printed): void {
    // A hidden tab draws nothing, and only the latest tail matters.
    if (this.#pending.at(-1)?.kind === "tail") this.#pending.pop();
    if (this.#pending.push(printed) === 1) {
      requestAnimationFrame(() => {
        this.#draw();
      });
    }
  }

  #draw(): void {
    const log = this.#log;
    const follows = log.scrollHeight - log.scrollTop - log.clientHeight < 8;
    const lines = [];
    for (const printed of this.#pending.splice(0)) {
      if (printed.kind === "line") {
        lines.push(printed.line);
      } else {
        const gap = `${counted(printed.leftOut, "line")} left out`;
        fill(this.#last, printed.leftOut > 0 && make("p", "gap", gap), block(printed.lines));
      }
    }
    if (lines.length > 0) this.#first.append(block(lines));
    if (follows) log.scrollTop = log.scrollHeight;
  }

  #showFigure({ picture: drawn, code }: Omit<Ending, "problems">): void {
    if (drawn) {
      const caption = `Only the first ${counted(drawn.states, "state")} are drawn.`;
      fill(this.#figure, picture(drawn.svg), !drawn.isWhole && make("p", "gap", caption));
    } else if (code !== null) {
      fill(this.#figure, make("h2", "", "Code"), make("p", "bytecode", code));
    }
  }
}

function block(lines: string[]): HTMLElement {
  return make("pre", "", `${lines.join("\n")}\n`);
}
