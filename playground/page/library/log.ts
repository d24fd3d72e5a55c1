// What a run prints, on its way out of the worker. Of a flood, both ends are kept.

const FIRST_LINES = 10_000;
const LAST_LINES = 1_000;
/** Past the first lines, the page hears of the last ones this often, in milliseconds. */
const PERIOD = 100;

export type Printed =
  | { kind: "line"; line: string }
  /** It replaces the one before. */
  | { kind: "tail"; leftOut: number; lines: string[] };

export class Log {
  #count = 0;
  #tail: string[] = [];
  #sentAt = 0;

  constructor(private readonly send: (printed: Printed) => void) {}

  print(line: string): void {
    this.#count += 1;
    if (this.#count <= FIRST_LINES) {
      this.send({ kind: "line", line });
      return;
    }
    this.#tail.push(line);
    if (this.#tail.length > 2 * LAST_LINES) this.#tail = this.#tail.slice(-LAST_LINES);
    if (Date.now() - this.#sentAt > PERIOD) this.flush();
  }

  flush(): void {
    if (this.#tail.length === 0) return;
    const lines = this.#tail.slice(-LAST_LINES);
    this.send({ kind: "tail", leftOut: this.#count - FIRST_LINES - lines.length, lines });
    this.#sentAt = Date.now();
  }
}
