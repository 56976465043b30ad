import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { ArchiveError, type ReadContext, Source } from "@raft-archive/core";
import { drain } from "@raft-archive/core/contract";
import { inArchiveTerms, verifySum } from "@raft-archive/kit";
import type { Keyring } from "../aes.ts";
import { AES, COPY } from "../layout.ts";
import type { Decoded } from "./ahead/index.ts";
import type { Coder, Folder, Span } from "./folders.ts";
import { decodeWith } from "./methods.ts";

export interface Workshop {
  /** The archive after its start header. */
  data: Source;
  context: ReadContext;
  keyring: Keyring;
}

interface Given {
  password?: string;
  decoded?: Decoded;
}

/** A folder's output. Nothing is decoded until it is read, and the last checks run when its end is looked for. */
export function openFolder(
  folder: Folder,
  { data, context, keyring }: Workshop,
  { password = "", decoded }: Given,
): Source {
  function open(input: Coder | Span): Source {
    if (!("method" in input)) return checked(data.slice(input.offset, input.size), input.crc);
    const output = decoded?.get(input);
    if (output) return new Source(output);
    const [first] = input.inputs;
    // Stored bytes stay seekable, so that reaching a file costs nothing.
    return input.method === COPY && first.size === input.size ? open(first) : new Source(run(input));
  }

  async function* run({ method, properties, size, inputs: origins }: Coder): AsyncGenerator<Uint8Array> {
    const inputs = origins.map(open);
    try {
      const output =
        method === AES
          ? keyring.decrypt(inputs[0], properties, size, password)
          : await decodeWith(method, { inputs, properties, size, context });
      let total = 0;
      for await (const chunk of output) {
        total += chunk.length;
        if (total > size) break;
        yield chunk;
        await context.pace();
      }
      if (total !== size) throw new ArchiveError("corrupt", "a block decodes to another size than the header states");
      for (const input of inputs.filter(({ seekable }) => !seekable)) await drain(input.chunks());
    } catch (error) {
      // The header, which comes last, was read, so it is not the file that is cut.
      throw inArchiveTerms(error);
    } finally {
      for (const input of inputs) await input.close();
    }
  }

  return checked(open(folder.root), folder.contents.length > 1 ? folder.crc : undefined);
}

function checked(source: Source, crc: number | undefined): Source {
  async function* verify(): AsyncGenerator<Uint8Array> {
    try {
      yield* verifySum(source.chunks(), crc32, crc);
    } finally {
      await source.close();
    }
  }
  return crc === undefined ? source : new Source(verify());
}
