// Making one file, in a form that either thread can run.
import fs from "node:fs";
import { writeFully } from "../files/descriptors.ts";
import { onDisk } from "../system/paths.ts";

/** All that is done to a file besides writing its content. Paths are absolute. */
export interface FilePlan {
  temporary: string;
  /** The permissions to create it with, which pass through the umask. */
  permissions: number;
  owner?: [uid: number, gid: number];
  /** Set afterwards, if creating it cannot give this mode. */
  mode?: number;
  times?: [atime: string | number, mtime: string | number];
}

/** A file under its temporary name. */
export class UnfinishedFile {
  readonly fd: number;

  readonly #plan: FilePlan;
  #open = true;

  constructor(plan: FilePlan) {
    this.#plan = plan;
    this.fd = fs.openSync(onDisk(plan.temporary), "wx", plan.permissions);
  }

  /** Owner first, as a change of owner clears the set-id bits. */
  finish(): void {
    const { owner, mode, times } = this.#plan;
    if (owner) fs.fchownSync(this.fd, ...owner);
    if (mode !== undefined) fs.fchmodSync(this.fd, mode);
    if (times) fs.futimesSync(this.fd, ...times);
    this.#close();
  }

  discard(): void {
    try {
      this.#close();
    } finally {
      fs.unlinkSync(onDisk(this.#plan.temporary));
    }
  }

  #close(): void {
    if (!this.#open) return;
    this.#open = false;
    fs.closeSync(this.fd);
  }
}

/** For content that is at hand and verified, and a name that is free. */
export function putFile(plan: FilePlan, content: Uint8Array, location: string): void {
  const file = new UnfinishedFile(plan);
  try {
    writeFully(file.fd, content, 0);
    file.finish();
    fs.renameSync(onDisk(plan.temporary), onDisk(location));
  } catch (error) {
    file.discard();
    throw error;
  }
}
