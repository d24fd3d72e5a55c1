// The text as it was when the library was asked something.

import type { Text } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

import type { Draft, Edit, Place } from "../../generated/aps";
import { type Mark, setMarks } from "./marks";
import { draftOf } from "./settings";

/** The answer's places are those of that text, so they lead nowhere once it has been edited. */
export class Snapshot {
  readonly draft: Draft;
  readonly #text: Text;

  constructor(private readonly view: EditorView) {
    this.#text = view.state.doc;
    this.draft = draftOf(view.state);
  }

  get isCurrent(): boolean {
    return this.view.state.doc.eq(this.#text);
  }

  line(place: Place): number {
    return this.#text.lineAt(place.from).number;
  }

  /** The first mark is brought into sight, without moving the page. */
  mark(marks: Mark[]): void {
    if (!this.isCurrent) return;
    this.view.dispatch({ effects: setMarks.of(marks) });
    if (marks[0] && !this.view.hasFocus) this.#scrollTo(marks[0].place);
  }

  /** Puts the cursor there. */
  visit({ from, to }: Place): void {
    if (!this.isCurrent) return;
    const effects = EditorView.scrollIntoView(from, { y: "center" });
    this.view.dispatch({ selection: { anchor: to, head: from }, effects });
    this.view.focus();
  }

  apply(edits: Edit[]): void {
    if (!this.isCurrent) return;
    const changes = edits.map(({ place, insert }) => ({ ...place, insert }));
    this.view.dispatch({ changes, userEvent: "input" });
    this.view.focus();
  }

  #scrollTo({ from }: Place): void {
    const scroller = this.view.scrollDOM;
    const { top, height } = this.view.lineBlockAt(from);
    const below = top - scroller.scrollTop;
    if (below < 0 || below + 2 * height > scroller.clientHeight) {
      scroller.scrollTop = top - scroller.clientHeight / 3;
    }
  }
}
