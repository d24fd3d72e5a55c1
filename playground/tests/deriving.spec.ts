import { ADDRESS, expect, test } from "./playground";

test("a judgement shows its form and its rule, and the tree has its LaTeX", async ({
  playground,
  page,
}) => {
  await playground.open("(* é😀 *) CONST x int 2; ECHO (add x 1)");
  await playground.tab("Derive");
  await page.getByRole("button", { name: "(add x 1) : int" }).hover();
  await expect(playground.current).toHaveText("(add x 1)");
  await expect(page.locator("#tips .rule")).toHaveText("APP");
  await expect(page.locator("#tips")).toContainText("Γ₁ = Γ₀[x : int]");

  await page.getByRole("radio", { name: "Evaluation" }).check();
  await page.getByRole("button", { name: "x ⇝ inZ(2)" }).focus();
  await expect(playground.current).toHaveText("x");
  await playground.press("Copy LaTeX");
  const latex = page.getByRole("textbox", { name: "LaTeX" });
  await expect(latex).toHaveValue(/^\\documentclass[^]*\\infer\{PRIM2\}[^]*\\end\{document\}\n$/);
});

test("the edition names the rules", async ({ playground, page }) => {
  await playground.open("CONST x int 2; ECHO x");
  await playground.tab("Derive");
  await expect(page.locator("#trees")).toContainText("DECS");
  await playground.choose("Edition", "2022");
  await expect(page.locator("#trees")).toContainText("DEFS");
});

test("a tree goes as far as an error, and an endless one is refused", async ({
  playground,
  page,
}) => {
  await playground.open("ECHO true");
  await playground.tab("Derive");
  await expect(page.locator("#trees .failed > .judgement")).toContainText("true : bool");

  await playground.open("WHILE true []");
  await page.getByRole("radio", { name: "Evaluation" }).check();
  await expect(page.locator("#trees")).toContainText("limit::derivation-size");
});

test("a part is reached without touching the page's address", async ({ playground, page }) => {
  await playground.choose("Example", "primes.aps");
  await playground.tab("Derive");
  await page.locator("#trees").getByRole("link").first().click();
  await expect(page.locator("#trees h2:focus")).toContainText("D₁");
  expect(page.url()).toBe(ADDRESS);
});
