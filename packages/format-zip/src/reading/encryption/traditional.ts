import type { Source } from "@raft-archive/core";
import { TraditionalCipher } from "../../ciphers/traditional.ts";
import { FLAG, TRADITIONAL_PREAMBLE_LENGTH } from "../../layout.ts";
import type { Header } from "../header.ts";
import type { Cipher } from "./cipher.ts";

export async function readCipher(header: Header, stored: Source): Promise<Cipher> {
  const preamble = await stored.read(TRADITIONAL_PREAMBLE_LENGTH);
  // The preamble's last byte repeats the checksum's highest, or the time's if the checksum was not yet known.
  const checkBytes = [header.crc >>> 24, ...(header.flags & FLAG.descriptor ? [header.dosTime >>> 8] : [])];

  async function* decryptRest(cipher: TraditionalCipher): AsyncGenerator<Uint8Array> {
    for await (const chunk of stored.lend()) yield cipher.decrypt(chunk);
  }

  return {
    weakCheck: true,
    open(password) {
      const cipher = new TraditionalCipher(password);
      return checkBytes.includes(cipher.decrypt(preamble)[preamble.length - 1]) ? decryptRest(cipher) : undefined;
    },
  };
}
