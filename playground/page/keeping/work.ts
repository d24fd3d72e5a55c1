// A program with its settings and its name: what is edited, kept and shared.

import type { Choices, Draft, Language, Scope } from "../../generated/aps";

export interface Work extends Draft {
  /** That of its file, without the extension. */
  name: string;
}

export const LANGUAGES: readonly Language[] = ["aps", "logo", "pcf"];
export const SCOPES: readonly Scope[] = ["static", "dynamic"];

export const BLANK: Work = {
  name: "program",
  language: "aps",
  dialect: "default",
  edition: "2021",
  scope: "static",
  text: "",
};

/** Reads stored fields. One that is missing has its default, and one that is wrong is an error. */
export function workOf(fields: Record<string, unknown>, choices: Choices): Work {
  function oneOf<Value>(name: keyof Work, values: readonly Value[]): Value {
    const value = values.find((it) => it === (fields[name] ?? BLANK[name]));
    if (value === undefined) throw new Error(`its ${name} is not one that this page knows`);
    return value;
  }
  const { name, text } = fields;
  if (typeof text !== "string") throw new Error("it holds no program");
  return {
    name: typeof name === "string" ? name : BLANK.name,
    language: oneOf("language", LANGUAGES),
    dialect: oneOf("dialect", choices.dialects),
    edition: oneOf("edition", choices.editions),
    scope: oneOf("scope", SCOPES),
    text,
  };
}

export function fileNameOf(work: Work): string {
  return `${work.name}.${work.language}`;
}

/** A file's extension tells its language. All else is as in `usual`. */
export function workInFile(fileName: string, text: string, usual: Work): Work {
  const [, name = fileName, extension] = /^(.+)\.(\w+)$/.exec(fileName) ?? [];
  const language = LANGUAGES.find((it) => it === extension?.toLowerCase()) ?? usual.language;
  return { ...usual, name, language, text };
}

export const EXAMPLES: readonly Work[] = Object.entries(EXAMPLE_FILES).map(([fileName, text]) =>
  workInFile(fileName, text, BLANK),
);

/** What a visitor sees first in a language. */
export function firstExample(language: Language): Work {
  const examples = EXAMPLES.filter((example) => example.language === language);
  return examples.find(({ name }) => name === "counters") ?? examples[0] ?? { ...BLANK, language };
}

/** Whether losing it would lose something. */
export function isOriginal({ text }: Work): boolean {
  return text.trim() !== "" && EXAMPLES.every((example) => example.text !== text);
}
