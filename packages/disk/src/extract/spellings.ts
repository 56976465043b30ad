// Many disks take names that differ in case or accents for one.
import { sortedNames } from "../system/paths.ts";

/** Coarser than any disk's own comparison: names that differ after it are different everywhere. */
export function fold(name: string): string {
  if (!/[^ -~]|[. ]$/.test(name)) return name.toLowerCase();
  return name
    .normalize("NFKD")
    .toLowerCase()
    .toUpperCase()
    .toLowerCase()
    .replace(/\p{Cf}|(?<![. ])[. ]+$/gu, "");
}

/**
 * Whether two paths below `root`, which both exist and fold alike, are two files. They are if a directory lists both
 * spellings. Inode numbers cannot tell: some drivers make one up for each spelling.
 */
export function areDistinct(root: string, first: string, second: string): boolean {
  const [ours, theirs] = [first.split("/"), second.split("/")];
  return ours.some((part, index) => {
    if (part === theirs[index]) return false;
    const names = sortedNames([root, ...ours.slice(0, index)].join("/"));
    return names.includes(part) && names.includes(theirs[index]);
  });
}
