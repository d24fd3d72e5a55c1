// Puts the page together.

import { setUpAppearance } from "./appearance";
import { offer } from "./clipboard";
import { Desk } from "./desk";
import { find, onClick } from "./dom";
import { Editor } from "./editor/editor";
import * as files from "./keeping/files";
import { fragmentOf } from "./keeping/link";
import { Library } from "./library/client";
import { notify, reasonOf } from "./notice";
import { Tabs } from "./tabs";
import { DeriveView } from "./views/derive";
import { ResultView } from "./views/result";
import { WatchView } from "./views/watch/watch";

/** How long the text must stay as it is before Watch or Derive follows it, in milliseconds. */
const LULL = 400;

addEventListener("unhandledrejection", ({ reason }) => {
  notify(`The page could not do that: ${reasonOf(reason)}. Your text is safe.`);
});
setUpAppearance();

// This worker never runs a program, so the editor does not wait for one.
const library = new Library();
const choices = await library.ask((api) => api.choices());
const editor = new Editor(library);
const views = { result: new ResultView(), watch: new WatchView(), derive: new DeriveView() };
let lull: number | undefined;

const tabs = new Tabs((_, left) => {
  if (left !== "result") views[left].close();
  editor.snapshot().mark([]);
  follow();
});

const desk = new Desk(editor, choices, (change) => {
  if (change === "typing") {
    clearTimeout(lull);
    lull = window.setTimeout(follow, LULL);
    return;
  }
  if (change !== "setting") {
    views.result.clear();
    views.watch.rewind();
  }
  // The two other views would run it.
  tabs.select(change === "link" ? "result" : tabs.current);
});

/** Brings the view up to the text. Only Run starts the Result view. */
function follow(): void {
  clearTimeout(lull);
  if (tabs.current !== "result") void views[tabs.current].start(editor.snapshot());
}

function run(): void {
  tabs.select("result");
  find("views", HTMLElement).scrollIntoView({ block: "nearest" });
  void views.result.start(editor.snapshot());
}

function stop(): void {
  clearTimeout(lull);
  for (const view of Object.values(views)) view.stop();
}

function save(): void {
  files.save(desk.work);
}

async function open(file: File): Promise<void> {
  try {
    desk.replace(await files.open(file, desk.work, library));
  } catch (error) {
    notify(`${file.name} cannot be opened: ${reasonOf(error)}.`);
  }
}

async function share(): Promise<void> {
  if (new Blob([desk.work.text]).size > choices.sourceSize) {
    notify("This program is too large for a link. Save it to a file instead.");
    return;
  }
  const link = new URL(await fragmentOf(desk.work), location.href);
  const remark =
    link.protocol === "file:"
      ? "It leads to this file on your disk. For others to open it, put the page on a web site."
      : "The program is in the link itself: nothing is sent anywhere.";
  await offer("Link", remark, link.href);
}

const picker = find("file", HTMLInputElement);
picker.addEventListener("change", () => {
  const file = picker.files?.[0];
  picker.value = "";
  if (file) void open(file);
});

onClick("run", run);
onClick("stop", stop);
onClick("format", () => editor.format());
onClick("save", save);
onClick("share", share);
onClick("open", () => {
  picker.click();
});
onClick("help", () => {
  find("about", HTMLDialogElement).showModal();
});

// Both are captured: the editor has its own use for these keys, and its own way to read a file.
const SHORTCUTS: Partial<Record<string, () => void>> = { Enter: run, s: save, ".": stop };
addEventListener(
  "keydown",
  (event) => {
    const act = (event.ctrlKey || event.metaKey) && !event.altKey && SHORTCUTS[event.key];
    if (!act) return;
    event.preventDefault();
    event.stopPropagation();
    act();
  },
  { capture: true },
);
addEventListener(
  "drop",
  (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    void open(file);
  },
  { capture: true },
);
addEventListener("dragover", (event) => {
  if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
});

await desk.open();
find("loading", HTMLElement).remove();
find("page", HTMLElement).inert = false;
performance.mark("ready");
