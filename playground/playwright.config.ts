import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

import { defineConfig } from "@playwright/test";

/** The system's Chromium if there is one, and else that of `npx playwright install chromium`. */
const folders = process.env.PATH?.split(delimiter) ?? [];
const chromium = folders.map((folder) => join(folder, "chromium")).find(existsSync);

export default defineConfig({
  testDir: "tests",
  forbidOnly: true,
  reporter: "list",
  workers: 2,
  // A test that passes only the second time is listed as flaky.
  retries: process.env.CI ? 1 : 0,
  // No test is about speed, and the machine may be busy.
  timeout: 300_000,
  expect: { timeout: 90_000 },
  use: {
    offline: true,
    viewport: { width: 1400, height: 900 },
    reducedMotion: "reduce",
    launchOptions: { ...(chromium && { executablePath: chromium }), args: ["--disable-gpu"] },
  },
});
