// A step of Logo: the picture, the turtle and the names, after a command.

import type { LogoState } from "../../../generated/aps";
import { make } from "../../dom";
import { picture } from "../picture";
import { group, type Parts } from "./parts";

export function logoParts({ svg, turtle, names }: LogoState): Parts {
  const chip = ([name, value]: [string, string]) => make("span", "chip", `${name} = ${value}`);
  return {
    stage: [picture(svg)],
    strip: [
      turtle.length > 0
        ? group("Turtle", ...turtle.map(chip))
        : group("Turtle", make("span", "faint", "at its start")),
      names.length > 0 && group("Names", ...names.map(chip)),
    ],
  };
}
