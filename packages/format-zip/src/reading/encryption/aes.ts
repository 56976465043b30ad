import { ArchiveError, type Source } from "@raft-archive/core";
import { equalBytes } from "@raft-archive/kit";
import { AesCipher } from "../../ciphers/aes.ts";
import { AES } from "../../layout.ts";
import { aesFieldOf, type Header } from "../header.ts";
import type { Cipher } from "./cipher.ts";

export async function readCipher(header: Header, stored: Source): Promise<Cipher> {
  const field = aesFieldOf(header);
  if (!field) throw new ArchiveError("corrupt", "the AES field of the header is missing or damaged");
  const salt = await stored.read(field.saltLength);
  const check = await stored.read(AES.checkLength);
  return {
    weakCheck: false,
    async open(password) {
      const cipher = await AesCipher.derive(password, salt);
      return equalBytes(cipher.check, check) ? decryptRest(stored, cipher) : undefined;
    },
  };
}

async function* decryptRest(stored: Source, cipher: AesCipher): AsyncGenerator<Uint8Array> {
  // Short of what could be the MAC: only the end of the data shows where that is.
  while (await stored.fill(AES.macLength + 1)) yield cipher.decrypt(await stored.read(stored.buffered - AES.macLength));
  if (!equalBytes(cipher.finish(), await stored.read(AES.macLength))) {
    throw new ArchiveError("checksum", "authentication failed: the encrypted data is damaged or was changed");
  }
}
