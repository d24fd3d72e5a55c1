// The work in hand: it ties the editor and the menus to the shelf, and to the page's address.

import type { Choices } from "../generated/aps";
import { find, onClick } from "./dom";
import type { Editor } from "./editor/editor";
import { workIn } from "./keeping/link";
import { Shelf } from "./keeping/shelf";
import { BLANK, fileNameOf, firstExample, isOriginal, type Work } from "./keeping/work";
import { Menus } from "./menus";
import { notify, reasonOf } from "./notice";

/** Why the work has changed. An example, a file and a link all replace the program. */
export type Change = "typing" | "setting" | "replacement" | "link";

export class Desk {
  readonly #shelf: Shelf;
  readonly #menus: Menus;
  readonly #banner = find("guest", HTMLElement);
  #work = BLANK;
  /** The link that the work came from, for as long as it is not the reader's own. */
  #fragment: string | undefined;
  #hasWarned = false;

  constructor(
    private readonly editor: Editor,
    private readonly choices: Choices,
    private readonly onChange: (change: Change) => void,
  ) {
    this.#shelf = new Shelf(choices);
    this.#menus = new Menus(choices);
    editor.onEdit((text) => {
      this.#work = { ...this.#work, text };
      this.#menus.showExample(text);
      this.#keep();
      onChange("typing");
    });
    this.#menus.onSetting(() => {
      this.#changeSettings();
    });
    this.#menus.onExample((example) => {
      this.replace(isOriginal(example) ? example : { ...example, edition: this.#work.edition });
    });
    onClick("adopt", () => {
      this.replace(this.#work);
    });
    onClick("leave", () => {
      this.replace(this.#shelf.own() ?? firstExample("aps"));
    });
    addEventListener("hashchange", () => void this.open());
  }

  get work(): Work {
    return this.#work;
  }

  /** Shows the program in the page's address, or else the reader's own. */
  async open(): Promise<void> {
    const fragment = location.hash;
    const linked = await workIn(fragment, this.choices).catch((error: unknown) => {
      notify(`This link cannot be opened: ${reasonOf(error)}.`);
    });
    if (linked) {
      this.#show(this.#shelf.guest(fragment) ?? linked, fragment);
    } else {
      this.#show(this.#shelf.own() ?? firstExample("aps"), undefined);
    }
  }

  /** Makes `work` the reader's own. What it replaces stays in the menu of examples. */
  replace(work: Work): void {
    for (const replaced of [this.#shelf.own(), this.#work]) {
      if (replaced && replaced.text !== work.text) this.#shelf.setAside(replaced);
    }
    if (location.hash) history.replaceState(null, "", location.href.split("#")[0]);
    this.#show(work, undefined);
    this.#keep();
  }

  /** An example is of no use in another language, but the reader's own text stays. */
  #changeSettings(): void {
    const work = this.#menus.applyTo(this.#work);
    const { name, text } =
      work.language === this.#work.language || isOriginal(work)
        ? work
        : firstExample(work.language);
    this.#show({ ...work, name, text }, this.#fragment);
    this.#keep();
  }

  #show(work: Work, fragment: string | undefined): void {
    const isReplaced = work.text !== this.#work.text;
    const isLink = fragment !== undefined && fragment !== this.#fragment;
    // An undo must not carry a text from the reader's own to a link's, or back.
    this.editor.show(work, fragment === this.#fragment && this.#work !== BLANK);
    this.#work = { ...work, text: this.editor.text };
    this.#fragment = fragment;
    document.title = `${fileNameOf(work)} · APS playground`;
    this.#banner.hidden = fragment === undefined;
    this.#menus.show(this.#work, this.#shelf.earlier());
    this.onChange(isLink ? "link" : isReplaced ? "replacement" : "setting");
  }

  #keep(): void {
    const isKept =
      this.#fragment === undefined
        ? this.#shelf.keepOwn(this.#work)
        : this.#shelf.keepGuest(this.#fragment, this.#work);
    if (!isKept && !this.#hasWarned) {
      notify("This browser will not keep your text. Save it to a file before you leave.");
    }
    this.#hasWarned = !isKept;
  }
}
