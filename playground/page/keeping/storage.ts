// The browser's storage, which may be full, or forbidden.

/** What each tab has for itself, or what all of them share. */
type Area = "sessionStorage" | "localStorage";

/** Another format would take other keys, and leave these alone. */
const PREFIX = "aps-playground/1/";

export function load(area: Area, key: string): unknown {
  try {
    return JSON.parse(window[area].getItem(PREFIX + key) ?? "null");
  } catch {
    return null;
  }
}

/** Tells whether the value is stored. */
export function store(area: Area, key: string, value: unknown): boolean {
  try {
    window[area].setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
