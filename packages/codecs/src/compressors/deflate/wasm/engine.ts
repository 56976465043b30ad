import { NO_BYTES } from "@raft-archive/core/contract";
import { adoptKernel } from "../../../checksums/crc32/crc32.portable.ts";
import { type Deflated, type DeflateEngine, type Member, WINDOW_SIZE } from "../engine.ts";
import { Crew } from "./crew.ts";
import { inflateSmall } from "./inflating.ts";
import { crc32In, loadDeflateKernel } from "./kernel.ts";
import { createPartInflater } from "./parts.ts";
import { inflateStream, WORK_PER_BYTE } from "./stream.ts";

/** Workers that are started together. The pool adds more while these are busy. */
const FIRST_WORKERS = 2;

/** Undefined where WebAssembly or its SIMD cannot run. */
export async function createWasmEngine(threads?: number): Promise<DeflateEngine | undefined> {
  const kernel = await loadDeflateKernel();
  if (!kernel) return undefined;
  adoptKernel((bytes, previous) => crc32In(kernel, bytes, previous));
  const crew = new Crew(threads);
  return {
    inflate: (source) => inflateStream(kernel, crew, source),
    inflateSummed: (source, sum) => inflateStream(kernel, crew, source, sum),
    inflateSmall: (bytes, most, dictionary) => inflateSmall(kernel, bytes, most, dictionary),
    deflate(block, { level, dictionary, last }) {
      const window = dictionary.subarray(-WINDOW_SIZE);
      crew.expect(block.length, FIRST_WORKERS);
      return crew.run("deflateBlock", [window, block], { level, dictionaryLength: window.length, last });
    },
    deflateMany: (contents, { level }) => deflateMany(crew, contents, level),
    inflateMany: (members, { discard = false }) => inflateMany(crew, members, discard),
    parts: createPartInflater(kernel, crew),
    recycle: (content) => crew.outputs.giveBack(content),
  };
}

async function deflateMany(crew: Crew, contents: readonly Uint8Array[], level: number): Promise<Deflated[]> {
  const sizes = new Uint32Array(contents.map((content) => content.length));
  crew.expect(sumOf(sizes), FIRST_WORKERS);
  const { data, lengths, crcs } = await crew.run("deflateMembers", contents, { sizes, level });
  return cut(data, lengths).map((stream, i) => ({ data: stream, crc: crcs[i] }));
}

async function inflateMany(
  crew: Crew,
  members: readonly Member[],
  discard: boolean,
): Promise<(Uint8Array | undefined)[]> {
  const streams = members.map(({ data }) => data);
  const table = {
    lengths: new Uint32Array(streams.map((data) => data.length)),
    sizes: new Uint32Array(members.map(({ size }) => size)),
    crcs: new Uint32Array(members.map(({ crc }) => crc)),
  };
  crew.expect(sumOf(table.lengths) * WORK_PER_BYTE, 1);
  const { contents, verdicts } = await crew.run("inflateMembers", streams, table, discard ? 0 : sumOf(table.sizes));
  const pieces = contents ? cut(contents, table.sizes) : members.map(() => NO_BYTES);
  return pieces.map((piece, i) => (verdicts[i] ? piece : undefined));
}

const sumOf = (numbers: Uint32Array): number => numbers.reduce((sum, number) => sum + number, 0);

function cut(bytes: Uint8Array, lengths: Uint32Array): Uint8Array[] {
  let end = 0;
  return Array.from(lengths, (length) => {
    end += length;
    return bytes.subarray(end - length, end);
  });
}
