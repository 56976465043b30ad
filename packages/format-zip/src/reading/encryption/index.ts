import { ArchiveError, type Chunks, type ReadContext, type Source } from "@raft-archive/core";
import { unlock } from "@raft-archive/kit";
import { FLAG, METHOD } from "../../layout.ts";
import { type Header, methodOf } from "../header.ts";
import { decompressorFor } from "../methods.ts";
import type { Cipher } from "./cipher.ts";
import { codePageHint, spellingsOf } from "./spellings.ts";

export interface Decryption extends Omit<Cipher, "open"> {
  password: string;
  spelling: Uint8Array;
  chunks: Chunks;
}

/** Finds the password for the entry whose data is `stored`, and decrypts it. `proven` spellings need no guessing. */
export async function decrypt(
  header: Header,
  stored: Source,
  path: string,
  proven: ReadonlyMap<string, Uint8Array>,
  context: ReadContext,
): Promise<Decryption> {
  if (header.flags & FLAG.strongEncryption) {
    throw new ArchiveError("unsupported", "encrypted with PKWARE's strong encryption, which is not supported");
  }
  const { readCipher } = await (header.method === METHOD.aes ? import("./aes.ts") : import("./traditional.ts"));
  const { open, ...cipher } = await readCipher(header, stored);
  // Nobody should be asked for a password that cannot help.
  decompressorFor(methodOf(header));
  const { encoding } = context.options;
  const decode = encoding === undefined ? undefined : await context.loadEncoding(encoding);
  let hint: string | undefined;
  try {
    return await unlock(context, path, async (password) => {
      hint ??= codePageHint(password);
      const known = proven.get(password);
      for (const spelling of known ? [known] : spellingsOf(password, decode)) {
        const chunks = await open(spelling);
        if (chunks) return { ...cipher, password, spelling, chunks };
      }
      return undefined;
    });
  } catch (error) {
    if (error instanceof ArchiveError && error.code === "password") error.hint ??= hint;
    throw error;
  }
}
