import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";

import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

const registry = new Registry({
  onigLib: readFile("node_modules/vscode-oniguruma/release/onig.wasm")
    .then(loadWASM)
    .then(() => ({ createOnigScanner, createOnigString })),
  async loadGrammar(scope) {
    const path = `syntaxes/${scope.replace("source.", "")}.json`;
    return parseRawGrammar(await readFile(path, "utf8"), path);
  },
});

/** The text, with each coloured piece as `«piece»scope`, and the scope cut to its first word. */
async function coloured(language: string, text: string): Promise<string> {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert.ok(grammar);
  let state = INITIAL;
  const lines = [];
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const pieces = tokens.map(({ startIndex, endIndex, scopes }) => {
      const piece = line.slice(startIndex, endIndex);
      const scope = scopes[1]?.split(".")[0];
      return scope === undefined ? piece : `«${piece}»${scope}`;
    });
    lines.push(pieces.join("").replaceAll(/»comment«/g, ""));
  }
  return lines.join("\n");
}

const cases = [
  [
    "aps",
    "FUN REC f int [var x:(vec bool)] (if true -1 (add x))",
    "«FUN»keyword «REC»keyword «f»entity «int»support [«var»storage «x»variable:(«vec»support " +
      "«bool»support)] («if»keyword «true»constant «-1»constant («add»support x))",
  ],
  ["aps", "CALL p (adr x)", "«CALL»keyword «p»entity («adr»storage x)"],
  ["aps", "add' éif x2 IFS vec var", "add' éif x2 IFS vec var"],
  ["aps", "(* a (* b *)\nIF *) x // IF", "«(* a (* b *)»comment\n«IF *)»comment x «// IF»comment"],
  ["aps", "#!/bin/aps\n#!x", "«#!/bin/aps»comment\n#!x"],
  [
    "logo",
    "PROCREC p a1 = [ MOVE 1.5 ] // go",
    "«PROCREC»keyword «p»entity a1 «=»keyword [ «MOVE»keyword «1.5»constant ] «// go»comment",
  ],
  ["pcf", "fun inc -> 1 (* *)", "«fun»keyword inc «->»keyword «1»constant «(* *)»comment"],
] as const;

for (const [language, text, expected] of cases) {
  void test(`${language}: ${text}`, async () => {
    assert.equal(await coloured(language, text), expected);
  });
}
