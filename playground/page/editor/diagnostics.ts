// Errors as one types: underlined in the text, and listed under it.

import { type Diagnostic, linter, nextDiagnostic } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { type EditorView, keymap } from "@codemirror/view";

import { fill, find } from "../dom";
import type { Library } from "../library/client";
import { problemCard } from "../problems";
import { changesSettings } from "./settings";
import { Snapshot } from "./snapshot";

/** How long the text must stay as it is before its errors are shown, in milliseconds. */
const LULL = 300;

export function diagnostics(library: Library): Extension {
  const list = find("problems", HTMLElement);

  async function check(view: EditorView): Promise<Diagnostic[]> {
    const snapshot = new Snapshot(view);
    const isBlank = snapshot.draft.text.trim() === "";
    const problems = isBlank ? [] : await library.ask((api) => api.problems(snapshot.draft));
    fill(list, ...problems.map((problem) => problemCard(problem, snapshot)));
    return problems.map((problem) => ({
      ...(problem.place ?? { from: 0, to: 0 }),
      severity: "error",
      message: problem.message,
      renderMessage: () => problemCard(problem, snapshot),
    }));
  }

  return [
    linter(check, { delay: LULL, needsRefresh: (it) => it.transactions.some(changesSettings) }),
    keymap.of([{ key: "F8", run: nextDiagnostic }]),
  ];
}
