// What the views point at in the text. An edit wipes it.

import { StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

import type { Place } from "../../generated/aps";

export interface Mark {
  place: Place;
  /** The form that the view is about, one that fails, or a call that is in progress. */
  role: "current" | "failing" | "calling";
}

export const setMarks = StateEffect.define<Mark[]>();

export const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(shown, { effects, docChanged, newDoc }) {
    const latest = effects.findLast((effect) => effect.is(setMarks));
    if (latest) return decorations(latest.value, newDoc);
    return docChanged ? Decoration.none : shown;
  },
  provide: (field) => EditorView.outerDecorations.from(field),
});

function decorations(wanted: Mark[], text: Text): DecorationSet {
  const ranges = [];
  for (const { place, role } of wanted) {
    // Each line is marked without its indentation.
    for (const { index, 0: line } of text.sliceString(place.from, place.to).matchAll(/\S.*/g)) {
      const from = place.from + index;
      ranges.push(Decoration.mark({ class: role }).range(from, from + line.length));
    }
  }
  return Decoration.set(ranges, true);
}
