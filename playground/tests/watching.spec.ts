import type { Locator, Page } from "@playwright/test";

import { expect, test } from "./playground";

/** What an arrow's head touches, found from the geometry alone, as an eye would. */
function target(row: Locator): Promise<string | undefined> {
  return row.locator(".dot").evaluate((dot) => {
    const isIn = ({ x, y }: DOMPoint, element: Element) => {
      const { left, right, top, bottom } = element.getBoundingClientRect();
      return left - 2 <= x && x <= right + 2 && top - 2 <= y && y <= bottom + 2;
    };
    const start = (path: Element | null) =>
      path instanceof SVGPathElement
        ? new DOMPoint(path.getPointAtLength(0).x, path.getPointAtLength(0).y).matrixTransform(
            path.getScreenCTM() ?? undefined,
          )
        : new DOMPoint();
    const arrows = [...document.querySelectorAll(".arrow")];
    const arrow = arrows.find((it) => isIn(start(it.firstElementChild), dot));
    const tip = start(arrow?.lastElementChild ?? null);
    const touched = [...document.querySelectorAll(".wide .cell, .tag, .closure header")];
    const found = touched.find((it) => isIn(tip, it));
    return found instanceof HTMLElement && found.dataset.index
      ? `element ${found.dataset.index}`
      : found?.parentElement?.textContent;
  });
}

function row(within: Page | Locator, name: string): Locator {
  return within.locator(`.row[title^="${name} :"]`);
}

test("two names share a vector, and a var parameter points at its cell", async ({
  playground,
  page,
}) => {
  await playground.open(`CONST v (vec int) (alloc 3); CONST w (vec int) v; VAR x int;
    PROC p [var a:int, var b:int] [ SET a 7; SET a 8; SET b 9 ]; CALL p (adr (nth w 2)) (adr x)`);
  await playground.watch(7);
  await expect(playground.current).toHaveText("SET b 9");
  expect(await target(row(page, "v"))).toBe("a1??was 78");
  expect(await target(row(page, "w"))).toBe("a1??was 78");
  expect(await target(row(page, "a"))).toBe("element 2");
  expect(await target(row(page, "b"))).toBe("a2?");
  await expect(page.locator(".sheet .changed")).toHaveText(["was 78"]);
  await expect(page.locator("#card .rule")).toHaveText("SET");

  await playground.press("Step back");
  await expect(playground.current).toHaveText("SET a 8");
  await expect(page.locator(".sheet .changed")).toHaveText(["7"]);
});

test("each closure keeps its own variable", async ({ playground, page }) => {
  await playground.choose("Example", "counters.aps");
  await playground.watch(0);
  await playground.press("Last step");
  await expect(page.locator("#card")).toHaveText("The program has ended.");
  expect(await target(row(page, "apples"))).toContain("totala1");
  expect(await target(row(page, "pears"))).toContain("totala2");
  expect(await target(row(page.locator(".closure").last(), "total"))).toBe("a2101");
  await expect(page.locator("#strip .group").first().locator(".chip")).toHaveText([
    "1",
    "101",
    "6",
  ]);
});

test("no box covers another, at any step", async ({ playground, page }) => {
  await playground.choose("Example", "quicksort.aps");
  await playground.watch(0);
  for (let step = 1; step < 40; step++) {
    await page.getByRole("slider").press("ArrowRight");
    await playground.isAt(step);
    const boxes = await page
      .locator(".box")
      .evaluateAll((all) => all.map((it) => it.getBoundingClientRect().toJSON() as DOMRect));
    const overlap = (a: DOMRect, b: DOMRect) =>
      a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    expect(boxes.filter((a) => boxes.some((b) => overlap(a, b)))).toEqual([]);
  }
});

test("a step can be a rule, and the run keeps its place", async ({ playground, page }) => {
  await playground.open("ECHO 1; IF (lt 1 2) [ ECHO 2 ] []; ECHO 3");
  await playground.watch(1);
  await expect(page.locator("#card .rule")).toHaveText(["IF1", "IF0"]);
  await page.getByRole("radio", { name: "Rule" }).check();
  await expect(playground.current).toHaveText("1");
  await playground.press("Step forward");
  await playground.press("Step forward");
  await expect(playground.current).toHaveText("(lt 1 2)");
  await expect(page.locator(".row.aside .scalar")).toHaveText(["1", "2"]);
});

test("a run that fails ends at its error, and Play goes there", async ({ playground, page }) => {
  await playground.open("VAR x int; ECHO x");
  await playground.watch(0);
  await playground.press("Play");
  await expect(page.locator("#card")).toContainText("runtime::");
  await expect(playground.program.locator(".failing")).toHaveText("x");
});

test("an endless run and a huge state make a small picture", async ({ playground, page }) => {
  await playground.open(`CONST v (vec int) (alloc 1000000);
    PROC REC p [n:int] [ SET (nth v n) n; CALL p (add n 1) ]; CALL p 0`);
  await playground.watch(50_000);
  await expect(page.locator("#card")).toContainText("only its first 50,000 steps");
  await expect(page.locator(".frame")).toHaveCount(9);
  await expect(page.locator(".cell.changed")).toHaveText("24998");
  await playground.goTo(4);
  await expect(page.locator(".cell.changed")).toHaveText("0");
});

test("Watch follows the text", async ({ playground, page }) => {
  await playground.open("CONST x int 1; ECHO x");
  await playground.watch(1);
  await playground.program.fill("CONST x int true; ECHO x");
  await expect(page.locator("#stage")).toContainText("type::mismatch");
  await playground.program.fill("CONST x int 2; ECHO x");
  await expect(row(page, "x")).toHaveText("x2");
});

test("Logo draws step by step", async ({ playground, page }) => {
  await playground.open("PROC hop n = [ MOVE n; TURN 90 ]; CALL hop 5; CALL hop 7", "logo");
  await playground.watch(3);
  await expect(playground.current).toHaveText("MOVE n");
  await expect(page.locator("#strip .chip")).toHaveText(["a = 90", "x = 5", "y = 0", "n = 5"]);
  await expect(page.locator('#stage polyline[stroke^="hsl"]')).toHaveCount(1);
  await playground.press("Last step");
  await expect(page.locator('#stage polyline[stroke^="hsl"]')).toHaveCount(2);
});

test("PCF steps its machine", async ({ playground, page }) => {
  await playground.open("(fun x -> x + 1) 41", "pcf");
  await playground.watch(5);
  await expect(page.locator(".environment li")).toHaveText(["41", "⟨i1, []⟩"]);
  await playground.press("Step back");
  await expect(page.locator(".accumulator li.changed")).toHaveText("⟨i1, []⟩");
  await expect(page.locator(".stack li")).toHaveText(["41", "[]"]);
  await expect(page.locator(".code li")).toHaveText(["Apply", "Popenv"]);
  await expect(page.locator("#card")).toContainText("(Apply, c)) →");
});
