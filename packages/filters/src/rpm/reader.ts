import { createHash, type Hash, type HashName, toHex } from "@raft-archive/codecs/ciphers/crypto";
import { ArchiveError, type Chunks, type ReadContext, Source } from "@raft-archive/core";
import { checksumMismatch, paddingFor, verifyDigest } from "@raft-archive/kit";
import { ignoreRest } from "../members.ts";
import { Header } from "./header.ts";
import { isStripped, restoreHeaders } from "./stripped.ts";

const LEAD_SIZE = 96;
const SIGNATURE_ALIGNMENT = 8;

// Tags of the signature header. The sizes and the MD5 cover the main header and the payload together.
const HEADER_SHA1 = 269;
const LONG_SIZE = 270;
const HEADER_SHA256 = 273;
const SIZE = 1000;
const MD5 = 1004;

// Tags of the main header.
const PAYLOAD_FORMAT = 1124;
const PAYLOAD_DIGEST = 5092;
const PAYLOAD_DIGEST_ALGORITHM = 5093;
const UNCOMPRESSED_PAYLOAD_DIGEST = 5097;

// OpenPGP's numbers.
const ALGORITHMS: Readonly<Record<number, HashName>> = { 1: "md5", 2: "sha1", 8: "sha256", 9: "sha384", 10: "sha512" };

/** Yields the payload: a cpio archive, mostly compressed. */
export async function* readRpm(source: Source, context: ReadContext): AsyncGenerator<Uint8Array> {
  await source.skip(LEAD_SIZE);
  const signature = await Header.read(source, context.limits);
  await source.skip(paddingFor(signature.bytes.length, SIGNATURE_ALIGNMENT));
  const header = await Header.read(source, context.limits);
  verifyHeader(header, signature);
  if (header.strings(PAYLOAD_FORMAT)[0] === "drpm") {
    throw new ArchiveError("unsupported", "this is a delta rpm: it holds only the changes to another package");
  }
  const payload = readPayload(source, header, signature, context);
  yield* isStripped(header) ? restoreHeaders(await context.unfilter(new Source(payload)), header) : payload;
}

async function* readPayload(
  source: Source,
  header: Header,
  signature: Header,
  context: ReadContext,
): AsyncGenerator<Uint8Array> {
  const [size = Infinity] = [...signature.numbers(LONG_SIZE), ...signature.numbers(SIZE)];
  if (size < header.bytes.length) throw new ArchiveError("corrupt", "the rpm's stated size is less than its header's");
  if (!(await source.fill(1))) throw new ArchiveError("truncated", "the input is truncated: the rpm has no payload");
  yield* verifyPayload(source.chunks(size - header.bytes.length), header, signature);
  if (await source.fill(1)) await ignoreRest(source, context, "rpm");
}

function verifyHeader(header: Header, signature: Header): void {
  const [sha256] = signature.strings(HEADER_SHA256);
  const expected = sha256 ?? signature.strings(HEADER_SHA1)[0];
  const hash = createHash(sha256 ? "sha256" : "sha1");
  if (expected && toHex(hash.update(header.bytes).digest()) !== expected.toLowerCase()) {
    throw checksumMismatch("the rpm header");
  }
}

/** By the best digest that the package has. */
function verifyPayload(payload: Chunks, header: Header, signature: Header): Chunks {
  const verify = (hash: Hash, expected: string[]): Chunks =>
    verifyDigest(payload, hash, (digest) => expected.includes(toHex(digest)), "the rpm payload");
  const digests = [...header.strings(PAYLOAD_DIGEST), ...header.strings(UNCOMPRESSED_PAYLOAD_DIGEST)];
  const [algorithm = 8] = header.numbers(PAYLOAD_DIGEST_ALGORITHM);
  if (digests.length > 0 && ALGORITHMS[algorithm]) return verify(createHash(ALGORITHMS[algorithm]), digests);
  const md5 = signature.binary(MD5);
  return md5 ? verify(createHash("md5").update(header.bytes), [toHex(md5)]) : payload;
}
