// Hands a text to the reader. It is shown too, since a browser may refuse the clipboard.

import { find } from "./dom";

export async function offer(title: string, remark: string, text: string): Promise<void> {
  const field = find("offered", HTMLTextAreaElement);
  const status = find("offer-status", HTMLElement);
  find("offer-title", HTMLElement).textContent = title;
  field.value = text;
  status.textContent = remark;
  find("offer", HTMLDialogElement).showModal();
  field.setSelectionRange(0, text.length, "backward");
  field.scrollTop = 0;
  try {
    await navigator.clipboard.writeText(text);
    status.textContent = `Copied. ${remark}`;
  } catch {
    status.textContent = `Copy it from here. ${remark}`;
  }
}
