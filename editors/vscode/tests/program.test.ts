import assert from "node:assert/strict";
import { test } from "node:test";

import { problemWith } from "../src/program";

const cases = [
  ["./no-such-program", /cannot find "\.\/no-such-program".*setting aps\.path/],
  ["", /aps\.path is empty/],
  ["false", /has no language server/],
  ["./package.json", /cannot start "\.\/package\.json" \(EACCES\)/],
] as const;

for (const [program, message] of cases) {
  void test(`"${program}" is refused with a clear message`, async () => {
    assert.match((await problemWith(program)) ?? "", message);
  });
}

void test("a program that knows the subcommand is accepted", async () => {
  assert.equal(await problemWith("true"), undefined);
});
