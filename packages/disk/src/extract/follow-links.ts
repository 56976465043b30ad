// Following symbolic links by hand, so that they never lead out of the destination.
import { parentOf } from "@raft-archive/core/internal";
import { host } from "../system/host.ts";
import { isDirectory, MOST_LINKS, realPath } from "../system/paths.ts";
import type { Destination } from "./destination.ts";
import { joinPath, refuse } from "./safe-path.ts";

/** The directory that `path` leads to, by a path without links. Undefined if that way leaves the destination. */
export function followToDirectory(destination: Destination, path: string): string | undefined {
  const ahead = path.split("/").reverse();
  let here = "";
  let links = 0;
  for (let part = ahead.pop(); part !== undefined; part = ahead.pop()) {
    if (part === "" || part === ".") continue;
    if (part === ".." && here === "") return undefined;
    const next = part === ".." ? parentOf(here) : joinPath(here, part);
    const stats = host.forbids(next) ? undefined : destination.lookAt(next);
    if (stats?.isDirectory()) here = next;
    else if (stats?.isSymbolicLink() && ++links <= MOST_LINKS) {
      const target = host.readLink(destination.locate(next));
      const isAbsolute = host.splitRoot(target)[0] !== "";
      const way = isAbsolute ? wayFromRoot(destination, target) : target;
      if (way === undefined) return undefined;
      if (isAbsolute) here = "";
      ahead.push(...way.split("/").reverse());
    } else return undefined;
  }
  return here;
}

/** `path` without the links to directories that were there before. One that leads out of the destination is refused. */
export function throughOldLinks(destination: Destination, path: string): string {
  if (destination.isChecked(path)) return path;
  const parts = path.split("/");
  let here = "";
  for (const [index, part] of parts.entries()) {
    const next = joinPath(here, part);
    const isOld = destination.madeAt(next) === undefined;
    const directory = destination.isChecked(next) ? next : isOld ? followToDirectory(destination, next) : undefined;
    if (directory !== undefined) here = directory;
    else if (isOld && isDirectory(destination.locate(next))) {
      throw refuse(`the symbolic link "${next}" leads out of the destination`);
    } else return [next, ...parts.slice(index + 1)].join("/");
  }
  return here;
}

function wayFromRoot(destination: Destination, absolute: string): string | undefined {
  const root = host.splitRoot(realPath(destination.root)).join("").replace(/\/?$/, "/");
  return `${absolute}/`.startsWith(root) ? absolute.slice(root.length) : undefined;
}
