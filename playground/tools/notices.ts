// The licences of all that the page holds.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

interface Component {
  heading: string;
  folder: string;
}

interface Crate {
  name: string;
  version: string;
  license: string | null;
  repository: string | null;
  manifest_path: string;
}

const TARGET = "wasm32-unknown-unknown";
const STANDARD_LIBRARY =
  "Rust's standard library (MIT OR Apache-2.0), copyright the Rust Project contributors.";

/** `inputs` are the files that were bundled. A text that several components share is given once. */
export function notices(inputs: string[]): string {
  const users = new Map<string, string[]>();
  for (const { heading, folder } of [...crates(), ...packages(inputs)]) {
    const text = licenceIn(folder);
    users.set(text, [...(users.get(text) ?? []), heading]);
  }
  const sections = [...users].map(([text, headings]) => `${headings.join("\n")}\n\n${text}`);
  return [...sections, STANDARD_LIBRARY].join(`\n\n${"─".repeat(40)}\n\n`);
}

/** Where there is a choice between the MIT and the Apache licence, the first is taken. */
function licenceIn(folder: string): string {
  const names = readdirSync(folder).filter((name) => /^(licen[cs]e|copyright|notice)/i.test(name));
  const hasMit = names.some((name) => /mit/i.test(name));
  const taken = names.filter((name) => !(hasMit && /apache/i.test(name)));
  const texts = taken.sort().map((name) => readFileSync(join(folder, name), "utf8").trim());
  return texts.join("\n\n");
}

function packages(inputs: string[]): Component[] {
  const folders = inputs.flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  return [...new Set(folders)].sort().map((folder) => {
    const manifest = readFileSync(join(folder, "package.json"), "utf8");
    const { name, license } = JSON.parse(manifest) as { name: string; license: string };
    return { heading: `${name} (${license})`, folder };
  });
}

function crates(): Component[] {
  const tree = cargo(
    `tree --package aps-wasm --target ${TARGET} --edges normal,no-proc-macro --prefix none`,
  );
  const linked = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const metadata = cargo(`metadata --format-version 1 --filter-platform ${TARGET}`);
  return (JSON.parse(metadata) as { packages: Crate[] }).packages
    .filter(({ name, version }) => name !== "aps-wasm" && linked.has(`${name} v${version}`))
    .map(({ name, version, license, repository, manifest_path }) => ({
      heading: `${name} ${version} (${license ?? "see below"}) ${repository ?? ""}`.trim(),
      folder: dirname(manifest_path),
    }));
}

function cargo(command: string): string {
  const options = { encoding: "utf8", maxBuffer: 1 << 26 } as const;
  return execFileSync("cargo", [...command.split(" "), "--locked", "--color", "never"], options);
}
