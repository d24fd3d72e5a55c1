// The type and the typing rule of a term, and the completion of a word.

import {
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import {
  activateHover,
  type EditorView,
  hoverTooltip,
  keymap,
  type Tooltip,
} from "@codemirror/view";

import { make } from "../dom";
import type { Library } from "../library/client";
import { draftOf } from "./settings";

export function hover(library: Library): Extension {
  async function explain(view: EditorView, index: number, side: number): Promise<Tooltip | null> {
    const pointed = side < 0 ? index - 1 : index;
    const hint = await library.ask((api) => api.hint(draftOf(view.state), Math.max(0, pointed)));
    if (!hint) return null;
    const { judgement, figure, summary } = hint;
    const dom = make(
      "div",
      "typing",
      make("code", "", judgement),
      make("pre", "", figure),
      make("p", "", summary),
    );
    // A term may have many lines, and the tooltip is to stay by the pointer.
    const word = view.state.wordAt(index) ?? { from: index, to: index };
    return { pos: word.from, end: word.to, create: () => ({ dom }) };
  }

  function explainAtCursor(view: EditorView): boolean {
    activateHover(view, view.state.selection.main.head, 1, {
      until: ({ docChanged, selection }) => docChanged || selection !== undefined,
    });
    return true;
  }

  return [
    hoverTooltip(explain, { hideOnChange: true }),
    keymap.of([{ key: "Mod-i", run: explainAtCursor }]),
  ];
}

export function completion(library: Library): Extension {
  async function complete(context: CompletionContext): Promise<CompletionResult | null> {
    const { state, pos, explicit } = context;
    const { place, words } = await library.ask((api) => api.completions(draftOf(state), pos));
    if (place.from === pos && !explicit) return null;
    // Once a word is whole, Enter must go to the next line.
    const typed = state.sliceDoc(place.from, pos);
    if (!explicit && words.some(({ text }) => text === typed)) return null;
    const options = words.map(({ text, role, ty }) => ({
      label: text,
      type: role,
      detail: ty ?? "",
    }));
    return { from: place.from, options };
  }

  return autocompletion({
    override: [complete],
    icons: false,
    optionClass: ({ type }) => `role-${type ?? ""}`,
  });
}
