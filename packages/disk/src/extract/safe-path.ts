import { safePath } from "@raft-archive/core/internal";
import { host } from "../system/host.ts";

export { refuse } from "@raft-archive/core/internal";

/** The name as a path below the destination, which is itself "". Throws if the name could lead anywhere else. */
export function relativePath(name: string, what?: string): string {
  return safePath(name, host.forbids, what);
}

export function joinPath(directory: string, name: string): string {
  return directory && name ? `${directory}/${name}` : directory || name;
}

/** A path's last part. */
export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}
