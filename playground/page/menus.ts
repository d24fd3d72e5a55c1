// The menus of settings and of examples.

import type { Choices } from "../generated/aps";
import { fill, find, make } from "./dom";
import { EXAMPLES, fileNameOf, type Work, workOf } from "./keeping/work";

const SETTINGS = ["language", "dialect", "edition", "scope"] as const;

export class Menus {
  readonly #examples = find("example", HTMLSelectElement);
  /** What each option of the examples' menu stands for. */
  readonly #offered = new Map<HTMLOptionElement, Work>();

  constructor(private readonly choices: Choices) {
    fill(menu("dialect"), ...choices.dialects.map((name) => new Option(name)));
    fill(menu("edition"), ...choices.editions.map((name) => new Option(name)));
  }

  /** `work` with the settings that the menus show. */
  applyTo(work: Work): Work {
    const settings = Object.fromEntries(SETTINGS.map((name) => [name, menu(name).value]));
    return workOf({ ...work, ...settings }, this.choices);
  }

  show(work: Work, earlier: Work[]): void {
    for (const name of SETTINGS) menu(name).value = work[name];
    document.body.dataset.language = work.language;
    this.#offered.clear();
    const prompt = new Option("Examples…", "");
    prompt.hidden = true;
    fill(
      this.#examples,
      prompt,
      this.#group("Examples", EXAMPLES, fileNameOf),
      earlier.length > 0 && this.#group("Your earlier texts", earlier, beginningOf),
    );
    this.showExample(work.text);
  }

  /** Selects the example that `text` is, if any, so that the arrow keys go on from there. */
  showExample(text: string): void {
    const found = [...this.#offered].find(([, work]) => work.text === text);
    this.#examples.selectedIndex = found?.[0].index ?? 0;
  }

  onSetting(act: () => void): void {
    for (const name of SETTINGS) menu(name).addEventListener("change", act);
  }

  onExample(act: (example: Work) => void): void {
    this.#examples.addEventListener("change", () => {
      const [option] = this.#examples.selectedOptions;
      const work = option && this.#offered.get(option);
      if (work) act(work);
    });
  }

  #group(label: string, works: readonly Work[], labelOf: (work: Work) => string): HTMLElement {
    const group = make("optgroup", "");
    group.label = label;
    for (const work of works) {
      this.#offered.set(group.appendChild(new Option(labelOf(work))), work);
    }
    return group;
  }
}

function menu(name: (typeof SETTINGS)[number]): HTMLSelectElement {
  return find(name, HTMLSelectElement);
}

function beginningOf({ text }: Work): string {
  return text.trimStart().slice(0, 200).replace(/\s+/g, " ").slice(0, 40);
}
