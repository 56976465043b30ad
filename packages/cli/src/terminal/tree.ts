import type { Entry } from "@raft-archive/all";
import { tidyPath } from "@raft-archive/core/internal";
import { type Paint, printable, readableSize } from "./display.ts";

interface Branch {
  entry?: Entry;
  children: Map<string, Branch>;
}

export function paintName(name: string, { type, mode = 0 }: Pick<Entry, "type" | "mode">, paint: Paint): string {
  const text = printable(name);
  if (type === "directory") return paint("blue", name.endsWith("/") ? text : `${text}/`);
  if (type === "symlink") return paint("cyan", text);
  return mode & 0o111 ? paint("green", text) : text;
}

export function* drawTree(entries: readonly Entry[], paint: Paint, withSizes: boolean): Generator<string> {
  const root: Branch = { children: new Map() };
  for (const entry of entries) {
    let branch = root;
    for (const part of tidyPath(entry.path).split("/").filter(Boolean)) {
      const child = branch.children.get(part) ?? { children: new Map() };
      branch.children.set(part, child);
      branch = child;
    }
    branch.entry = entry;
  }
  // A stack and not recursion, as a path may be thousands of parts deep.
  const stack: { name: string; branch: Branch; lead: string; leadBelow: string }[] = [];
  const push = ({ children }: Branch, lead: string | undefined): void => {
    for (const [i, name] of [...children.keys()].sort().reverse().entries()) {
      const [joint, below] =
        lead === undefined ? ["", ""] : i === 0 ? [`${lead}└── `, `${lead}    `] : [`${lead}├── `, `${lead}│   `];
      stack.push({ name, branch: children.get(name) as Branch, lead: joint, leadBelow: below });
    }
  };
  push(root, undefined);
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { entry } = next.branch;
    const link = entry?.linkTarget === undefined ? "" : ` -> ${printable(entry.linkTarget)}`;
    const size = withSizes && entry?.size !== undefined ? paint("dim", `  ${readableSize(entry.size)}`) : "";
    yield next.lead + paintName(next.name, entry ?? { type: "directory" }, paint) + link + size;
    push(next.branch, next.leadBelow);
  }
}
