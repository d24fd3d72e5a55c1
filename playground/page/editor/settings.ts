// The menus' settings, as a part of the editor's state.

import { type EditorState, StateEffect, StateField, type Transaction } from "@codemirror/state";

import type { Draft } from "../../generated/aps";
import { BLANK } from "../keeping/work";

type Settings = Omit<Draft, "text">;

export const setSettings = StateEffect.define<Settings>();

export const settings = StateField.define<Settings>({
  create: () => BLANK,
  update: (current, { effects }) =>
    effects.findLast((effect) => effect.is(setSettings))?.value ?? current,
});

export function draftOf(state: EditorState): Draft {
  return { ...state.field(settings), text: state.doc.toString() };
}

export function changesSettings({ effects }: Transaction): boolean {
  return effects.some((effect) => effect.is(setSettings));
}
