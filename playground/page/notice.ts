// One message at a time, at the foot of the page.

import { button, fill, find, make, prose } from "./dom";

const area = find("notice", HTMLElement);

export function notify(message: string): void {
  const dismiss = button("quiet", "Dismiss", () => {
    fill(area);
  });
  fill(area, make("p", "", ...prose(message)), dismiss);
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
