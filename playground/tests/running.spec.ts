import { expect, test } from "./playground";

test("Ctrl-Enter runs, adds no line, and integers keep their 64 bits", async ({ playground }) => {
  const text = "ECHO 9223372036854775807; ECHO (sub -9223372036854775807 1)";
  await playground.program.fill(text);
  await playground.program.press("Control+Enter");
  await expect(playground.status).toHaveText("Finished.");
  expect(await playground.printed()).toBe("9223372036854775807\n-9223372036854775808\n");
  expect(await playground.saved()).toBe(text);
});

test("a program that loops shows its output, and stops", async ({ playground }) => {
  await playground.open("ECHO 1; ECHO 2; WHILE true []");
  await playground.press("Run");
  await expect.poll(() => playground.printed()).toBe("1\n2\n");
  await expect(playground.status).toHaveText("Running…");
  await playground.press("Stop");
  await expect(playground.status).toHaveText("Stopped.");
  expect(await playground.printed()).toBe("1\n2\n");

  await playground.open("ECHO 3");
  expect(await playground.run()).toBe("3\n");
});

test("of a flood both ends are kept, and the editor goes on", async ({ playground }) => {
  const counting = (test: string) =>
    `VAR i int; SET i 0; WHILE ${test} [ SET i (add i 1); ECHO i ]`;
  await playground.open(counting("true"));
  await playground.press("Run");
  await expect(playground.output).toContainText("lines left out");
  await playground.program.fill("ECHO true");
  await expect(playground.problems).toHaveCount(1);
  await playground.press("Stop");
  await expect(playground.status).toHaveText("Stopped.");

  await playground.open(counting("(lt i 50000)"));
  const lines = (await playground.run()).trim().split("\n");
  expect([0, 9_999, 10_000, -1].map((it) => lines.at(it))).toEqual([
    "1",
    "10000",
    "49001",
    "50000",
  ]);
  await expect(playground.output).toContainText("39,000 lines left out");
});

test("an error comes after the output, with its place and its calls", async ({ playground }) => {
  await playground.open("(* é😀 *) FUN f int [n:int] (div 1 n);\nECHO 7;\nECHO (f 0)");
  expect(await playground.run()).toBe("7\n");
  await expect(playground.output).toContainText("runtime::division-by-zero");
  await expect(playground.output).toContainText("line 3in a call of f");
  await expect(playground.program.locator(".failing")).toHaveText("(div 1 n)");
});

const GREEDY = {
  "limit::memory":
    "PROC REC p [] [ CONST v (vec int) (alloc 5000000); CALL p; ECHO (len v) ]; CALL p",
  "limit::depth": "FUN REC f int [n:int] (add 1 (f n)); ECHO (f 0)",
};

for (const [code, text] of Object.entries(GREEDY)) {
  test(`a greedy program ends in ${code}`, async ({ playground }) => {
    await playground.open(text);
    await playground.run();
    await expect(playground.output).toContainText(code);
    expect(await playground.saved()).toBe(text);
  });
}

/** Programs that print a line which ends in 1, and nest as deep as they are asked to. */
const NESTED: [string, (depth: number) => string][] = [
  ["aps", (depth) => `ECHO ${"(mul 1 ".repeat(depth)}1${")".repeat(depth)}`],
  ["aps", (depth) => `${"IF true [ ".repeat(depth)}ECHO 1${" ] []".repeat(depth)}`],
  ["aps", (depth) => `${"PROC p [] [ ".repeat(depth)}ECHO 1${" ]; CALL p".repeat(depth)}`],
  ["logo", (depth) => `TURN -90; MOVE ${"(1 * ".repeat(depth)}1${")".repeat(depth)}`],
  ["pcf", (depth) => `${"(1 * ".repeat(depth)}1${")".repeat(depth)}`],
];

for (const [extension, nested] of NESTED) {
  test(`${nested(1)} nests up to the limit`, async ({ playground, page }) => {
    await playground.open(nested(257), extension);
    await expect(playground.problems).toContainText("limit::nesting");

    await playground.open(nested(256), extension);
    await expect(playground.problems).toHaveCount(0);
    expect(await playground.run()).toMatch(/1\n$/);
    await playground.watch(1);
    if (extension === "aps") {
      await playground.tab("Result");
      await playground.press("Format");
      await expect.poll(() => playground.saved()).toContain("\n");
      await playground.tab("Derive");
      await expect(page.locator("#trees .judgement").first()).toBeVisible();
    }
    await expect(playground.notice).toBeEmpty();
  });
}

test("Logo draws its picture, and PCF shows its code", async ({ playground, page }) => {
  await playground.open("MOVE 10; TURN 90; MOVE 10; MOVE 1 / 0", "logo");
  await playground.run();
  await expect(page.getByRole("img").locator("polyline")).toHaveCount(2);

  await playground.open("1 + 2", "pcf");
  expect(await playground.run()).toBe("3\n");
  await expect(page.getByRole("tabpanel")).toContainText("Ldi 2, Push, Ldi 1, Add");
});
