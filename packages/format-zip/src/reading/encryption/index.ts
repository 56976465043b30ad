import { ArchiveError, type Chunks, encodeText, type ReadContext, type Source } from "@raft-archive/core";
import { decodeCp437, decodeLatin1, unlock } from "@raft-archive/kit";
import { FLAG, METHOD } from "../../layout.ts";
import { type Header, methodOf } from "../header.ts";
import { decompressorFor } from "../methods.ts";
import type { Cipher } from "./cipher.ts";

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
  return unlock(context, path, async (password) => {
    const known = proven.get(password);
    for (const spelling of known ? [known] : spellingsOf(password)) {
      const chunks = await open(spelling);
      if (chunks) return { ...cipher, password, spelling, chunks };
    }
    return undefined;
  });
}

/** The format does not say how a password becomes bytes: Unix tools use UTF-8, and Windows tools a code page. */
function* spellingsOf(password: string): Generator<Uint8Array> {
  const utf8 = encodeText(password);
  yield utf8;
  if (utf8.length === password.length) return;
  const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  for (const codePage of [decodeCp437(everyByte), decodeLatin1(everyByte)]) {
    const bytes = [...password].map((character) => codePage.indexOf(character));
    if (!bytes.includes(-1)) yield Uint8Array.from(bytes);
  }
}
