import { aesCbcDecryptor } from "@raft-archive/codecs/ciphers/crypto";
import { ArchiveError, type Source } from "@raft-archive/core";
import { concat } from "@raft-archive/core/contract";
import { paddingFor } from "@raft-archive/kit";
import type { Encryption } from "./headers.ts";
import { CIPHER_BLOCK_SIZE, hasPasswordCheck, type Key, type Keyring } from "./keys.ts";

/** In both formats. It is also enough to tell a header's size. */
const SHORTEST_HEADER = 7;

/** How a format marks off its headers. */
export interface Framing {
  sizeOf(start: Uint8Array): number;
  isIntact(header: Uint8Array): boolean;
}

export async function readHeader(source: Source, framing: Framing): Promise<Uint8Array> {
  const offset = source.position;
  const size = (await source.fill(SHORTEST_HEADER)) ? framing.sizeOf(source.window) : 0;
  const header = await source.read(Math.max(size, SHORTEST_HEADER));
  if (!framing.isIntact(header)) throw damagedHeader(offset);
  return header;
}

/** Each header is encrypted by itself. Where there is no password check, the first header's CRC has to serve as one. */
export async function readEncryptedHeader(
  source: Source,
  framing: Framing,
  keyring: Keyring,
  encryption: Encryption,
): Promise<Uint8Array> {
  const offset = source.position;
  const firstBlock = await source.read(CIPHER_BLOCK_SIZE);
  const open = async (key: Key): Promise<Uint8Array | undefined> => {
    const decrypt = aesCbcDecryptor(key.aes, key.iv);
    const start = decrypt(firstBlock);
    const size = Math.max(framing.sizeOf(start), SHORTEST_HEADER);
    const restSize = size + paddingFor(size, CIPHER_BLOCK_SIZE) - CIPHER_BLOCK_SIZE;
    const rest = await source.peek(restSize);
    // Under a wrong password the size is noise, and says nothing about the length of the input.
    if (rest.length < restSize) return keyring.headerPassword === undefined ? undefined : source.read(restSize);
    const header = concat([start, decrypt(rest)]).subarray(0, size);
    if (!framing.isIntact(header)) return undefined;
    source.consume(restSize);
    return header;
  };

  if (hasPasswordCheck(encryption)) {
    keyring.headerPassword ??= await keyring.unlock(undefined, encryption, async (_, password) => password);
  }
  if (keyring.headerPassword === undefined) {
    return keyring.unlock(undefined, encryption, async (key, password) => {
      const header = await open(key);
      if (header) keyring.headerPassword = password;
      return header;
    });
  }
  const key = await keyring.keyFor(encryption, keyring.headerPassword);
  const header = key && (await open(key));
  if (!header) throw damagedHeader(offset);
  return header;
}

function damagedHeader(offset: number): ArchiveError {
  return new ArchiveError("checksum", "a header is damaged: its CRC does not match", { offset });
}
