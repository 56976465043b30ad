import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { ArchiveError, type Source } from "@raft-archive/core";
import { drain } from "@raft-archive/core/contract";
import { unlock, verifySum } from "@raft-archive/kit";
import type { Folder } from "./folders.ts";
import { acceptsAnything } from "./methods.ts";
import { openFolder, type Workshop } from "./pipeline.ts";

/** Random bytes do not pass for compressed data this long. */
const TRIAL_SIZE = 128 * 1024;
/** A wrong key gets a file of one byte right too often, so the files that hold this many bytes are all checked. */
const LEAST_EVIDENCE = 8;

/** Opens encrypted folders. 7z stores no check of the password, so one is right if the folder's start decodes. */
export class Locksmith {
  readonly #workshop: Workshop;
  readonly #accepted = new Set<string>();

  constructor(workshop: Workshop) {
    this.#workshop = workshop;
  }

  /** The first password that has opened a folder. */
  get password(): string | undefined {
    return this.#accepted.values().next().value;
  }

  /** `path` names the entry that is wanted, unless the folder holds the header. */
  async open(folder: Folder, path: string | undefined): Promise<Source> {
    let rejected = false;
    try {
      return await unlock(this.#workshop.context, path, async (password) => {
        const output = await this.#attempt(folder, password);
        if (output) this.#accepted.add(password);
        else rejected = true;
        return output;
      });
    } catch (error) {
      if (!rejected || !(error instanceof ArchiveError) || error.code !== "password") throw error;
      if (this.#accepted.size > 0) error.message = "wrong password or damaged data: the password fits other parts";
      else error.hint = "7z cannot tell a wrong password from damage at the start of the encrypted data.";
      throw error;
    }
  }

  /** The trial only peeks, so that what it decodes is not decoded again. */
  async #attempt(folder: Folder, password: string): Promise<Source | undefined> {
    const witnesses = folder.contents.filter(({ offset, size }) => offset < LEAST_EVIDENCE && size > 0);
    let output = openFolder(folder, this.#workshop, { password });
    try {
      for (const { offset, size, crc } of witnesses) {
        const start = await output.peek(Math.min(offset + size, TRIAL_SIZE));
        if (start.length === offset + size) await drain(verifySum([start.subarray(offset)], crc32, crc));
        else if (folder.coders.every(acceptsAnything) && !this.#accepted.has(password)) {
          // Only the checksum can tell, and a second pass is better than handing out noise.
          await output.skip(offset);
          await drain(verifySum(output.chunks(size), crc32, crc));
          await output.close();
          output = openFolder(folder, this.#workshop, { password });
        }
      }
      return output;
    } catch (error) {
      await output.close();
      if (error instanceof ArchiveError && (error.code === "corrupt" || error.code === "checksum")) return undefined;
      throw error;
    }
  }
}
