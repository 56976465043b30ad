import { encodeText } from "@raft-archive/core";
import { decodeCp437, decodeLatin1 } from "@raft-archive/kit";

type Decode = (bytes: Uint8Array) => string;

/**
 * The format does not say how a password becomes bytes: Unix tools use UTF-8, and Windows tools a code page. The one
 * that the caller has `named` goes first, as ZipCrypto lets one wrong spelling in 256 pass.
 */
export function* spellingsOf(password: string, named: Decode | undefined): Generator<Uint8Array> {
  const utf8 = encodeText(password);
  if (utf8.length === password.length) return yield utf8;
  const chosen = named && named(utf8) !== password ? encode(password, named, true) : undefined;
  if (chosen) yield chosen;
  yield utf8;
  for (const decode of [decodeCp437, decodeLatin1]) {
    const bytes = encode(password, decode, false);
    if (bytes) yield bytes;
  }
}

/** For a password that did not work. */
export function codePageHint(password: string): string | undefined {
  if (encodeText(password).length === password.length) return undefined;
  return "Windows tools encode a password in their code page: name it with --encoding (encoding), such as cp866 or gbk.";
}

/** Platforms have decoders for code pages but no encoders, so each character is searched for. */
function encode(text: string, decode: Decode, mayUsePairs: boolean): Uint8Array | undefined {
  const characters = [...text.normalize()];
  const missing = new Set(characters);
  const codes = new Map<string, number[]>();
  const attempt = (...bytes: number[]): void => {
    const character = decode(Uint8Array.from(bytes));
    if (missing.delete(character)) codes.set(character, bytes);
  };
  for (let byte = 0; byte < 0x100; byte++) attempt(byte);
  for (let lead = 0x81; mayUsePairs && lead < 0xff && missing.size > 0; lead++) {
    for (let trail = 0x40; trail < 0xff; trail++) attempt(lead, trail);
  }
  return missing.size > 0 ? undefined : Uint8Array.from(characters.flatMap((one) => codes.get(one) ?? []));
}
