import fs from "node:fs";
import path from "node:path";
import { ROOT } from "./system.ts";

export const readPage = (page) => fs.readFileSync(path.join(ROOT, page), "utf8");

/** The fenced examples of a page's text that are programs or commands. */
export const blocksOf = (text) =>
  [...text.matchAll(/^```(js|console)\n(.*?)^```$/gms)].map(([, language, text]) => ({ language, text }));

/** The programs under a heading of docs/recipes.md. */
export function recipe(heading) {
  const section = readPage("docs/recipes.md")
    .split(/^## /m)
    .find((text) => text.startsWith(`${heading}\n`));
  return blocksOf(section).map(({ text }) => text);
}
