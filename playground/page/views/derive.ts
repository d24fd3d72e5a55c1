// Typing and evaluation trees. Pointing at a judgement shows its form, its rule and its letters.

import type { Tree } from "../../generated/aps";
import { offer } from "../clipboard";
import { chosen, fill, find, make, onClick, rendered } from "../dom";
import type { Snapshot } from "../editor/snapshot";
import { Library } from "../library/client";
import { problemCard } from "../problems";
import { View } from "./view";

export class DeriveView extends View {
  protected readonly library = new Library();
  readonly #subject = find("subject", HTMLElement);
  readonly #trees = find("trees", HTMLElement);
  readonly #tips = find("tips", HTMLElement);
  readonly #copy = find("latex", HTMLButtonElement);
  #snapshot: Snapshot | undefined;
  #tree: Tree | null = null;
  #offsets = new Map<number, number>();

  constructor() {
    super("derive");
    this.#subject.addEventListener("change", () => {
      if (this.#snapshot) void this.start(this.#snapshot);
    });
    onClick("latex", () =>
      offer("LaTeX", "It is a whole document, for pdflatex.", this.#tree?.latex ?? ""),
    );
    for (const name of ["pointerover", "focusin"]) {
      this.#trees.addEventListener(name, ({ target }) => {
        const node = target instanceof Element && target.closest(".cited, .node");
        if (node) this.#explain(node);
      });
    }
    this.#trees.addEventListener("click", (event) => {
      this.#click(event);
    });
  }

  protected async work(snapshot: Snapshot): Promise<string> {
    this.#snapshot = snapshot;
    if (snapshot.draft.language !== "aps") {
      this.#show(null, [make("p", "hint", "Only APS has derivations.")]);
      return "";
    }
    const subject = chosen(this.#subject) === "evaluation" ? "evaluation" : "typing";
    const { tree, problems } = await this.library.ask((api) =>
      api.derive(snapshot.draft, subject, this.#columns()),
    );
    this.library.stop();
    this.#show(
      tree,
      problems.map((problem) => problemCard(problem, snapshot)),
    );
    return "";
  }

  #show(tree: Tree | null, above: HTMLElement[]): void {
    this.#tree = tree;
    this.#offsets = new Map(tree?.offsets);
    this.#copy.disabled = !tree;
    this.#tips.hidden = !tree;
    fill(this.#trees, ...above, tree && rendered(tree.html));
    fill(
      this.#tips,
      make("p", "hint", "Point at a judgement to see its form and its rule. Click it to fold it."),
    );
    // A judgement tells of its rule, which then needs no stop of its own.
    for (const name of this.#trees.querySelectorAll(".rule")) name.removeAttribute("tabindex");
  }

  /** How many characters fit on a line. */
  #columns(): number {
    const ruler = this.#trees.appendChild(make("span", "ruler"));
    const columns = Math.floor(this.#trees.clientWidth / (ruler.offsetWidth / 100)) - 6;
    ruler.remove();
    return Math.max(0, columns || 0);
  }

  #explain(node: Element): void {
    const judgement = node.querySelector<HTMLElement>(":scope > .judgement");
    if (!judgement || judgement.classList.contains("pointed")) return;
    this.#trees.querySelector(".pointed")?.classList.remove("pointed");
    judgement.classList.add("pointed");

    const from = this.#offsets.get(Number(judgement.dataset.start));
    const to = this.#offsets.get(Number(judgement.dataset.end));
    const isPlaced = from !== undefined && to !== undefined;
    this.#snapshot?.mark(isPlaced ? [{ place: { from, to }, role: "current" }] : []);

    const rule = node.querySelector<HTMLElement>(":scope > .rule")?.dataset.tip;
    const letters = new Set([...judgement.querySelectorAll("var")].map((it) => it.textContent));
    const meanings = [...letters].map((letter) => make("li", "", tip(letter)));
    fill(this.#tips, rule && tip(rule), make("ul", "meanings proof", ...meanings));
  }

  #click(event: MouseEvent): void {
    if (!(event.target instanceof Element)) return;
    const citation = event.target.closest("a.cited");
    const judgement = event.target.closest("button.judgement");
    if (citation) {
      // Followed, the link would replace the fragment of the page's address.
      event.preventDefault();
      const heading = document.getElementById(citation.getAttribute("href")?.slice(1) ?? "");
      heading?.setAttribute("tabindex", "-1");
      heading?.focus({ preventScroll: true });
      heading?.scrollIntoView();
    } else if (judgement) {
      judgement.ariaExpanded = String(!judgement.parentElement?.classList.toggle("folded"));
    }
  }
}

function tip(name: string): Node | undefined {
  const template = document.getElementById(`tip-${name}`);
  return template instanceof HTMLTemplateElement ? template.content.cloneNode(true) : undefined;
}
