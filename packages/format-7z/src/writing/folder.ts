import { type Chunks, type Encoder, Sink, Source, type Spool, type WriteContext } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/contract";
import type { Keyring } from "../aes.ts";
import { AES, COPY, LZMA, LZMA2 } from "../layout.ts";
import type { WrittenCoder, WrittenFolder } from "./header.ts";

/** How content is compressed. */
export interface Coding {
  level: number;
  /** False for LZMA2. */
  isLzma?: boolean;
  /** If less than the level's. */
  dictionarySize?: number;
}

/** What the folders of one archive share. */
export interface Settings extends Coding {
  context: WriteContext;
  /** Present if the context has an encryption. */
  lock?: { keyring: Keyring; password: string };
}

export interface FolderWriter extends Pick<Sink, "write"> {
  finish(): Promise<WrittenFolder>;
  abort(): void;
}

const loadLzma = () => import("@raft-archive/codecs/compressors/lzma");

/** Compresses and then encrypts, so that `output` never sees plain text. */
export async function startFolder(output: Sink, settings: Settings): Promise<FolderWriter> {
  const { lock } = settings;
  const offset = output.position;
  const encryptor = await lock?.keyring.encryptor(output, lock.password);
  const compressed = new Sink((chunk) => (encryptor ? encryptor.write(chunk) : output.writeAll([chunk])));
  const { encoder, method, properties } = await startCoder(compressed, settings);
  // An encoder may keep its chunks and a file's may be reused, so they are copied on the way.
  const input = new Sink((chunk) => encoder.write(chunk));
  return {
    write: (chunk) => input.write(chunk),
    async finish() {
      await input.flush();
      await encoder.finish();
      await compressed.flush();
      await encryptor?.finish();
      const coders: WrittenCoder[] = [{ method, properties, size: input.position }];
      if (encryptor) coders.unshift({ method: AES, properties: encryptor.properties, size: compressed.position });
      return { coders, offset, packedSize: output.position - offset };
    },
    abort: () => encoder.abort?.(),
  };
}

async function startCoder(
  sink: Sink,
  { level, isLzma, dictionarySize, context }: Settings,
): Promise<Omit<WrittenCoder, "size"> & { encoder: Encoder }> {
  if (level === 0) {
    return { method: COPY, properties: NO_BYTES, encoder: { write: (chunk) => sink.writeAll([chunk]), finish() {} } };
  }
  const { createLzmaEncoder, createLzma2Encoder } = await loadLzma();
  if (isLzma) {
    const encoder = await createLzmaEncoder(sink, { level, dictionarySize, pace: context.pace });
    return { method: LZMA, properties: encoder.properties, encoder };
  }
  const encoder = createLzma2Encoder(sink, { level, dictionarySize, threads: context.options.threads });
  return { method: LZMA2, properties: Uint8Array.of(encoder.dictionaryByte), encoder };
}

/** What went into a folder that `spool` holds. */
export async function readBack(folder: WrittenFolder, spool: Spool, { context, lock }: Settings): Promise<Source> {
  let source = (await spool.toSource()).slice(folder.offset, folder.packedSize);
  for (const { method, properties, size } of folder.coders) {
    let chunks: Chunks = source.chunks();
    if (method === AES && lock) chunks = lock.keyring.decrypt(source, properties, size, lock.password);
    if (method === LZMA)
      chunks = (await loadLzma()).decodeLzma(source, { properties, size, limits: context.limits, threads: 1 });
    if (method === LZMA2) {
      chunks = (await loadLzma()).decodeLzma2(source, {
        dictionaryByte: properties[0],
        size,
        limits: context.limits,
        threads: 1,
      });
    }
    source = new Source(chunks);
  }
  return source;
}
