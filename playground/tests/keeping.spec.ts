import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";

import { ADDRESS, expect, Playground, test } from "./playground";

function linkTo(text: string | Buffer, fields = "v=1"): string {
  return `${ADDRESS}#${fields}&code=${deflateSync(text).toString("base64url")}`;
}

test("the text and its settings survive a reload", async ({ playground, page }) => {
  await playground.program.fill("ECHO 1 // é");
  await playground.choose("Dialect", "notes");
  await playground.reload();
  await expect(playground.program).toHaveText("ECHO 1 // é");
  await expect(page.getByRole("combobox", { name: "Dialect" })).toHaveValue("notes");
});

test("a link carries a program, runs nothing, and spares the reader's text", async ({
  playground,
  page,
}) => {
  await playground.program.fill("ECHO 1 (* 😀 *)");
  await playground.choose("Edition", "2022");
  const link = await playground.link();
  await playground.program.fill("ECHO 2");
  await playground.choose("Edition", "2021");
  await playground.watch(0);

  await playground.visit(link);
  await expect(playground.program).toHaveText("ECHO 1 (* 😀 *)");
  await expect(page.getByRole("combobox", { name: "Edition" })).toHaveValue("2022");
  await expect(playground.output).toBeEmpty();
  await expect(playground.status).toBeEmpty();

  await playground.program.fill("ECHO 3");
  await playground.reload();
  await expect(playground.program).toHaveText("ECHO 3");
  await playground.visit();
  await expect(playground.program).toHaveText("ECHO 2");
});

test("what a link, an example or another tab replaces can be had back", async ({
  playground,
  context,
}) => {
  await playground.program.fill("ECHO 1");
  await playground.visit(linkTo("ECHO 2"));
  await playground.press("Keep this one");
  await playground.reload();
  await expect(playground.program).toHaveText("ECHO 2");

  const other = new Playground(await context.newPage());
  await other.visit();
  await other.program.fill("ECHO 3");
  await playground.program.fill("ECHO 4");
  await playground.choose("Example", "primes.aps");
  await playground.reload();
  for (const text of ["ECHO 1", "ECHO 3", "ECHO 4"]) {
    await playground.choose("Example", text);
    await expect(playground.program).toHaveText(text);
  }
});

test("the stored link of version 1 still opens", async ({ playground, page }) => {
  await playground.visit(ADDRESS + readFileSync("../tests/stored/playground.link", "utf8").trim());
  await expect(playground.program).toHaveText("[ ECHO 42 ]");
  await expect(page.getByRole("combobox", { name: "Dialect" })).toHaveValue("aps0");
});

test("a link that cannot be read says why, and changes nothing", async ({ playground }) => {
  await playground.program.fill("ECHO 1");
  const links = {
    "another version": linkTo("ECHO 2", "v=2"),
    "cut short": linkTo("ECHO 2").slice(0, -3),
    "its dialect": linkTo("ECHO 2", "v=1&dialect=aps9"),
    "larger than": linkTo(Buffer.alloc(50 << 20, " ")),
  };
  for (const [reason, link] of Object.entries(links)) {
    await playground.visit(link);
    await expect(playground.notice).toContainText(reason);
    await expect(playground.program).toHaveText("ECHO 1");
  }
});

test("files open in each encoding, and save as UTF-8", async ({ playground }) => {
  const text = "CONST été int 1;\r\nECHO été";
  const files = [
    Buffer.from(`\ufeff${text}`),
    Buffer.from(text, "latin1"),
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  ];
  for (const file of files) {
    await playground.program.fill("");
    await playground.open(file);
    expect(await playground.saved()).toBe("CONST été int 1;\nECHO été");
  }
});

test("a binary or a huge file is refused, and the text stays", async ({ playground }) => {
  await playground.program.fill("ECHO 1");
  await playground.offerFile("a.aps", Buffer.from([0, 1, 2, 255]));
  await expect(playground.notice).toContainText("a.aps cannot be opened: this is a binary file");
  await playground.offerFile("b.aps", Buffer.alloc(2 << 20, " "));
  await expect(playground.notice).toContainText("larger than the limit of 1 MiB");
  await expect(playground.program).toHaveText("ECHO 1");
});

test("the page works where storage is forbidden, and says so", async ({ playground, page }) => {
  await page.addInitScript(() => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new Error("forbidden");
      },
    });
  });
  await playground.reload();
  await playground.program.fill("ECHO 1");
  await expect(playground.notice).toContainText("will not keep your text");
  expect(await playground.run()).toBe("1\n");
});

test("a program's text stays text", async ({ playground, page }) => {
  const markup = "</script><img src=x onerror=alert(1)>";
  await playground.visit(linkTo(`ECHO (add (* ${markup} *) 1 2)`));
  await expect(playground.program).toContainText(markup);
  await playground.watch(0);
  await playground.tab("Derive");
  await page.locator("#trees .judgement").last().hover();
  await playground.choose("Example", "primes.aps");
  await playground.offerFile("<img src=x>.aps", Buffer.from([0]));
  await expect(playground.notice).toContainText("<img src=x>.aps");
  await expect(page.locator("img[src]")).toHaveCount(0);
});
