// The picture in words.

import type { Content, Memory } from "../../../generated/aps";

const MOST_CHANGES = 6;

export function textOf(content: Content): string {
  switch (content.kind) {
    case "unset":
      return "?";
    case "scalar":
    case "function":
      return content.text;
    case "pointer":
      if (content.sort === "closure") return "a closure";
      return content.index === null ? content.to : `${content.to}[${content.index}]`;
  }
}

/** What stands out in the picture, for whoever cannot see that part of it. */
export function narration({ frames, things }: Memory): string[] {
  const rows = frames.flatMap(({ names }) => names.rows);
  const kept = things.flatMap((thing) => (thing.kind === "closure" ? thing.names.rows : []));
  const changes = [];
  for (const thing of things) {
    if (thing.kind === "closure") continue;
    for (const { index, content, was } of thing.cells) {
      const cell = thing.kind === "vector" ? `${thing.id}[${index}]` : thing.id;
      const holder = [...kept, ...rows].findLast((row) => textOf(row.content) === cell);
      if (was) changes.push(`${holder?.name ?? cell}: ${textOf(was)} → ${textOf(content)}`);
    }
  }
  for (const { name, content, isNew } of rows) {
    if (isNew) changes.push(`${name} = ${textOf(content)}`);
  }
  const result = frames.at(-1)?.result;
  if (result) changes.push(`returns ${textOf(result)}`);
  return changes.slice(0, MOST_CHANGES);
}
