// The page as its reader uses it, opened from the disk. No test may make a request or an exception.

import { readFileSync } from "node:fs";

import { test as base, expect, type Locator, type Page } from "@playwright/test";

export { expect };

export const ADDRESS = new URL("../dist/index.html", import.meta.url).href;

export class Playground {
  readonly program: Locator;
  readonly output: Locator;
  readonly problems: Locator;
  readonly notice: Locator;
  readonly status: Locator;
  #opened = 0;

  constructor(readonly page: Page) {
    this.program = page.getByRole("textbox", { name: "Program" });
    this.output = page.getByRole("log", { name: "Output" });
    this.problems = page.getByRole("region", { name: "Problems" }).getByRole("article");
    this.notice = page.locator("[role=alert]");
    this.status = page.getByRole("tabpanel").getByRole("status");
  }

  async visit(address = ADDRESS): Promise<void> {
    await this.page.goto(address);
    await expect(this.program).toBeVisible();
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await expect(this.program).toBeVisible();
  }

  async press(name: string): Promise<void> {
    await this.page.getByRole("button", { name, exact: true }).click();
  }

  async tab(name: "Result" | "Watch" | "Derive"): Promise<void> {
    await this.page.getByRole("tab", { name }).click();
  }

  async choose(menu: string, label: string): Promise<void> {
    await this.page.getByRole("combobox", { name: menu }).selectOption({ label });
  }

  async offerFile(name: string, contents: string | Buffer): Promise<void> {
    const file = { name, mimeType: "text/plain", buffer: Buffer.from(contents) };
    await this.page.locator("input[type=file]").setInputFiles(file);
  }

  async open(contents: string | Buffer, extension = "aps"): Promise<void> {
    const name = `${++this.#opened}.${extension}`;
    await this.offerFile(name, contents);
    await expect(this.page).toHaveTitle(`${name} · APS playground`);
  }

  /** The exact text, as Save gives it. */
  async saved(): Promise<string> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press("Save")]);
    return readFileSync(await download.path(), "utf8");
  }

  /** Runs to the end, and gives what was printed. */
  async run(): Promise<string> {
    await this.press("Run");
    await expect(this.status).toHaveText(/Finished|Failed/);
    return this.printed();
  }

  async printed(): Promise<string> {
    return (await this.output.locator("pre").allTextContents()).join("");
  }

  async watch(step: number): Promise<void> {
    await this.tab("Watch");
    await expect(this.status).toBeEmpty();
    await this.goTo(step);
  }

  async goTo(step: number): Promise<void> {
    await this.page.getByRole("slider").fill(String(step));
    await this.isAt(step);
  }

  async isAt(step: number): Promise<void> {
    await expect(this.page.locator("#stage")).toHaveAttribute("data-step", String(step));
  }

  /** The form that is marked in the text. */
  get current(): Locator {
    return this.program.locator(".current");
  }

  async link(): Promise<string> {
    await this.press("Share");
    const link = await this.page.getByRole("textbox", { name: "Link" }).inputValue();
    await this.press("Close");
    return link;
  }
}

export const test = base.extend<{ playground: Playground }>({
  async playground({ page, context }, use) {
    const mishaps: string[] = [];
    context.on("weberror", (error) => mishaps.push(error.error().message));
    context.on("console", (message) => {
      if (message.type() === "error") mishaps.push(message.text());
    });
    context.on("request", (request) => {
      const url = request.url();
      if (!url.startsWith(ADDRESS) && !/^(blob|data):/.test(url)) mishaps.push(url);
    });
    const playground = new Playground(page);
    await playground.visit();
    await use(playground);
    expect(mishaps).toEqual([]);
  },
});
