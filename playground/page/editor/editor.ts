// The text box.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";

import type { Draft } from "../../generated/aps";
import { find } from "../dom";
import type { Library } from "../library/client";
import { notify } from "../notice";
import { colours } from "./colours";
import { diagnostics } from "./diagnostics";
import { completion, hover } from "./hints";
import { marks } from "./marks";
import { setSettings, settings } from "./settings";
import { Snapshot } from "./snapshot";

export class Editor {
  readonly #extensions: Extension;
  readonly #view: EditorView;
  #onEdit: ((text: string) => void) | undefined;

  constructor(private readonly library: Library) {
    const format = () => {
      void this.format();
      return true;
    };
    this.#extensions = [
      settings,
      marks,
      colours(library),
      diagnostics(library),
      hover(library),
      completion(library),
      lineNumbers(),
      history(),
      highlightSpecialChars(),
      bracketMatching(),
      closeBrackets(),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
      EditorState.languageData.of(() => [
        { commentTokens: { line: "//" }, closeBrackets: { brackets: ["(", "["] } },
      ]),
      // Tab is left alone, so that it leads out of the box.
      keymap.of([
        { key: "Shift-Alt-f", run: format },
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...searchKeymap,
        ...historyKeymap,
      ]),
      EditorView.updateListener.of(({ docChanged, transactions }) => {
        const isShown = transactions.some((transaction) => transaction.isUserEvent("show"));
        if (docChanged && !isShown) this.#onEdit?.(this.text);
      }),
    ];
    this.#view = new EditorView({
      parent: find("editor", HTMLElement),
      extensions: this.#extensions,
    });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  snapshot(): Snapshot {
    return new Snapshot(this.#view);
  }

  /** `act` hears of what the reader does, and not of what is shown. */
  onEdit(act: (text: string) => void): void {
    this.#onEdit = act;
  }

  show({ text, ...shown }: Draft, canBeUndone: boolean): void {
    const view = this.#view;
    if (!canBeUndone) {
      view.setState(EditorState.create({ doc: text, extensions: this.#extensions }));
    } else if (text !== this.text) {
      view.dispatch({
        changes: { from: 0, to: view.state.doc.length, insert: text },
        selection: { anchor: 0 },
        userEvent: "show",
        annotations: isolateHistory.of("full"),
      });
      view.scrollDOM.scrollTop = 0;
    }
    view.dispatch({ effects: setSettings.of(shown) });
  }

  /** The cursor stays about where it was: after as many characters that are not blank. */
  async format(): Promise<void> {
    const snapshot = this.snapshot();
    const { language, text } = snapshot.draft;
    if (language !== "aps") return;
    const formatted = await this.library.ask((api) => api.format(snapshot.draft));
    if (formatted === undefined) {
      notify("The program cannot be formatted until its syntax errors are mended.");
    } else if (snapshot.isCurrent && formatted !== text) {
      const passed = text.slice(0, this.#view.state.selection.main.head).replace(/\s/g, "").length;
      const last = [...formatted.matchAll(/\S/g)].slice(0, passed).at(-1);
      this.#view.dispatch({
        changes: { from: 0, to: text.length, insert: formatted },
        selection: { anchor: last ? last.index + 1 : 0 },
        scrollIntoView: true,
        annotations: isolateHistory.of("full"),
      });
    }
  }
}
