import { type Chunks, type Encoder, Sink, Source, type Spool, type WriteContext } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/contract";
import type { Keyring } from "../aes.ts";
import { AES, COPY, LZMA2 } from "../layout.ts";
import type { WrittenCoder, WrittenFolder } from "./header.ts";

/** What the folders of one archive share. */
export interface Settings {
  level: number;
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
export async function startFolder(output: Sink, { level, context, lock }: Settings): Promise<FolderWriter> {
  const offset = output.position;
  const encryptor = await lock?.keyring.encryptor(output, lock.password);
  const compressed = new Sink((chunk) => (encryptor ? encryptor.write(chunk) : output.writeAll([chunk])));
  const { threads } = context.options;
  const compressor =
    level > 0 ? await (await loadLzma()).createLzma2Encoder(compressed, { level, threads }) : undefined;
  const encoder: Encoder = compressor ?? { write: (chunk) => compressed.writeAll([chunk]), finish() {} };
  // An encoder may keep its chunks and a file's may be reused, so they are copied on the way.
  const input = new Sink((chunk) => encoder.write(chunk));
  return {
    write: (chunk) => input.write(chunk),
    async finish() {
      await input.flush();
      await encoder.finish();
      await compressed.flush();
      await encryptor?.finish();
      const properties = compressor ? Uint8Array.of(compressor.dictionaryByte) : NO_BYTES;
      const coders: WrittenCoder[] = [{ method: compressor ? LZMA2 : COPY, properties, size: input.position }];
      if (encryptor) coders.unshift({ method: AES, properties: encryptor.properties, size: compressed.position });
      return { coders, offset, packedSize: output.position - offset };
    },
    abort: () => encoder.abort?.(),
  };
}

/** What went into a folder that `spool` holds. */
export async function readBack(folder: WrittenFolder, spool: Spool, { context, lock }: Settings): Promise<Source> {
  let source = (await spool.toSource()).slice(folder.offset, folder.packedSize);
  for (const { method, properties, size } of folder.coders) {
    let chunks: Chunks = source.chunks();
    if (method === AES && lock) chunks = lock.keyring.decrypt(source, properties, size, lock.password);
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
