import { execFile } from "node:child_process";

/** Why `program` cannot serve the editor, if it cannot. */
export function problemWith(program: string): Promise<string | undefined> {
  const advice = "Install aps-repl, or give its full path in the setting aps.path.";
  if (program === "") {
    return Promise.resolve(`The setting aps.path is empty. ${advice}`);
  }
  return new Promise((resolve) => {
    execFile(program, ["help", "lsp"], { timeout: 10_000 }, (error) => {
      if (error === null) {
        resolve(undefined);
      } else if (error.code === "ENOENT") {
        resolve(`APS cannot find "${program}", so programs only have their colours. ${advice}`);
      } else if (typeof error.code === "number") {
        resolve(`"${program}" has no language server: it may be too old. ${advice}`);
      } else {
        resolve(`APS cannot start "${program}" (${error.code ?? "no answer"}). ${advice}`);
      }
    });
  });
}
