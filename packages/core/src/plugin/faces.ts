// The public edge for plugins. Ours lend chunks and answer without a promise, which no outsider's code may meet. So each
// has a public face, in the shape of the contract, for anyone who wraps it. Core calls what stands behind the face.
import { copyOf, owned } from "../base/bytes.ts";
import type {
  Encoder,
  Format,
  FormatWriter,
  Item,
  ReadFilter,
  ReadFormat,
  WriteFilter,
  WriteFormat,
} from "./plugin.ts";
import type { Indexing, Seeking } from "./seeking.ts";

type Faced<Part> = Part & { readonly inner?: Part };

const faced = <Part extends object>(inner: Part, face: Part): Part => Object.assign(face, { inner });

export function formatReader(read: ReadFormat): ReadFormat {
  return faced(read, async function* (source, context) {
    for await (const item of read(source, context)) yield withOwnChunks(item);
  });
}

export function filterReader(read: ReadFilter, seeking?: Seeking): ReadFilter {
  const face: ReadFilter = async function* (source, context) {
    yield* owned(read(source, context));
  };
  return Object.assign(faced(read, face), { seeking });
}

/** What our writers and encoders are given, they treat as lent. */
export function formatWriter(write: InnerWriteFormat): WriteFormat {
  return faced(write as WriteFormat, async (sink, context) => {
    const writer = await write(sink, context);
    return { ...forwarded(writer), add: async (entry, content, packing) => writer.add(entry, content, packing) };
  });
}

export function filterWriter(write: WriteFilter, indexing?: Indexing): WriteFilter {
  const face: WriteFilter = (sink, context) => write(sink, context);
  return Object.assign(faced(write, face), { indexing });
}

/** These two stand behind the face as well, so that no index leads round an outsider who wraps the filter. */
export const seekingOf = (read: ReadFilter & { seeking?: Seeking }): Seeking | undefined => read.seeking;
export const indexingOf = (write: WriteFilter & { indexing?: Indexing }): Indexing | undefined => write.indexing;

/** Whether an index can list the format: its items tell their ends, and its reader can start at one. */
export const hasRows = (format: Format, read: ReadFormat): boolean =>
  Boolean(format.appendable && format.randomAccess) && isOurs(read);

/** A writer of ours, whose `add` needs no promise. It must not change the entry. */
export interface InnerWriter extends Omit<FormatWriter, "add"> {
  add(...args: Parameters<FormatWriter["add"]>): ReturnType<FormatWriter["finish"]>;
}

export type InnerWriteFormat = (...args: Parameters<WriteFormat>) => InnerWriter | Promise<InnerWriter>;

/** False for an outsider's reader or writer, also one that wraps ours. */
export function isOurs(part: Faced<ReadFormat | WriteFormat> | undefined): boolean {
  return part?.inner !== undefined;
}

/** A reader needs no adapter: a source gives it copies, and what it yields is treated as lent. */
export function innerReader<Read extends ReadFormat | ReadFilter>(read: Faced<Read>): Read {
  return read.inner ?? read;
}

export function innerWriter(write: Faced<WriteFormat>): InnerWriteFormat {
  if (write.inner) return write.inner;
  return async (sink, context) => {
    const writer = await write(sink, context);
    // What is only measured is zeros that never change, and may be terabytes.
    const handOver = context.measuring ? <T>(chunks: T): T => chunks : owned;
    return {
      ...forwarded(writer),
      add: (entry, content, packing) => writer.add({ ...entry }, handOver(content), packing),
    };
  };
}

export function innerEncoder(write: Faced<WriteFilter>): WriteFilter {
  if (write.inner) return write.inner;
  return async (sink, context): Promise<Encoder> => {
    const encoder = await write(sink, context);
    return {
      write: (chunk) => encoder.write(copyOf(chunk)),
      finish: () => encoder.finish(),
      abort: () => encoder.abort?.(),
    };
  };
}

function withOwnChunks(item: Item): Item {
  const { content, packed } = item;
  // A wrapper may change an item, and these would lead round it.
  const { part, recall, ...handed } = item;
  if (content) handed.content = () => owned(content());
  if (packed) handed.packed = { packing: packed.packing, chunks: (count) => owned(packed.chunks(count)) };
  return handed;
}

function forwarded(writer: InnerWriter): Omit<FormatWriter, "add"> {
  return {
    holds: writer.holds,
    takesUnknownSize: writer.takesUnknownSize,
    hasFixedLength: writer.hasFixedLength?.bind(writer),
    refuse: writer.refuse?.bind(writer),
    takesPacked: writer.takesPacked?.bind(writer),
    finish: () => writer.finish(),
    abort: () => writer.abort?.(),
  };
}
