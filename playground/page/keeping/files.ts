// Opening and saving.

import { make } from "../dom";
import type { Library } from "../library/client";
import { fileNameOf, type Work, workInFile } from "./work";

export async function open(file: File, usual: Work, library: Library): Promise<Work> {
  const { sourceSize } = await library.ask((api) => api.choices());
  // One byte past the limit is enough for the library to refuse it.
  const bytes = new Uint8Array(await file.slice(0, sourceSize + 1).arrayBuffer());
  return workInFile(file.name, await library.ask((api) => api.decode(bytes)), usual);
}

export function save(work: Work): void {
  const link = make("a", "");
  link.href = URL.createObjectURL(new Blob([work.text], { type: "application/octet-stream" }));
  link.download = fileNameOf(work);
  link.click();
  URL.revokeObjectURL(link.href);
}
