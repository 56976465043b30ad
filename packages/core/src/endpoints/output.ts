import { concat } from "../base/bytes.ts";
import { ArchiveError } from "../base/errors.ts";
import type { WriteOptions } from "../base/options.ts";
import type { Location, NodeWritable, OpenOutput, OutputCallbacks } from "../plugin/platform.ts";
import { platformOf, type Registry } from "../plugin/registry.ts";

/** A `Uint8Array` is a fixed buffer: it is filled from its start, and running out of room is an error. */
export type Output = Location | WritableStream<Uint8Array> | NodeWritable | Uint8Array | OutputCallbacks;

/** An output that grows in memory. */
export class MemoryOutput implements OutputCallbacks {
  #chunks: Uint8Array[] = [];

  write(bytes: Uint8Array): void {
    this.#chunks.push(bytes);
  }

  /** All that has been written. */
  bytes(): Uint8Array<ArrayBuffer> {
    const joined = concat(this.#chunks);
    const exact = joined.length === joined.buffer.byteLength ? joined : joined.slice();
    this.#chunks = [exact];
    return exact as Uint8Array<ArrayBuffer>;
  }
}

export function isLocation(output: unknown): output is Location {
  return typeof output === "string" || typeof output === "number" || output instanceof URL;
}

export async function openOutput(output: Output, registry: Registry, options: WriteOptions): Promise<OpenOutput> {
  if (isLocation(output)) return platformOf(registry).openOutput(output, options);
  if (output instanceof Uint8Array) return { kind: "memory", callbacks: fixedBuffer(output), isOurs: true };
  if (output instanceof MemoryOutput) return { kind: "memory", callbacks: output };
  if (typeof output === "object" && output !== null) {
    if ("getWriter" in output) return { kind: "stream", callbacks: webStream(output) };
    if ("end" in output && "on" in output) return platformOf(registry).openOutput(output, options);
    if ("write" in output) return { kind: "callbacks", callbacks: output };
  }
  throw new ArchiveError("usage", "the output must be a path, a file descriptor, a stream, a buffer or callbacks");
}

/** Lets go of an output that will never be opened, so that nobody is left waiting at a stream's other end. */
export async function releaseOutput(output: Output, registry: Registry, reason: unknown): Promise<void> {
  if (isLocation(output)) return;
  try {
    const { kind, callbacks } = await openOutput(output, registry, {});
    await (kind === "stream" ? callbacks.abort?.(reason) : callbacks.free?.());
  } catch {
    // `reason` is the failure to report.
  }
}

function fixedBuffer(buffer: Uint8Array): OutputCallbacks {
  let used = 0;
  return {
    write(bytes) {
      if (used + bytes.length > buffer.length) {
        throw new ArchiveError("io", `the output buffer of ${buffer.length} bytes is full`);
      }
      buffer.set(bytes, used);
      used += bytes.length;
    },
  };
}

function webStream(stream: WritableStream<Uint8Array>): OutputCallbacks {
  const writer = stream.getWriter();
  return {
    write: (bytes) => writer.write(bytes),
    close: () => writer.close(),
    // Not awaited: an abort waits for the write in progress, which may be the very thing that is stuck.
    abort: (reason) => void writer.abort(reason).catch(() => {}),
  };
}

/** The last part of a path or URL. It is shown in messages, so a web address gives no password or query. */
export function nameOfOutput(output: Output): string | undefined {
  if (typeof output !== "string" && !(output instanceof URL)) return undefined;
  const path = String(output).replace(/^https?:\/\/[^/?#]*([^?#]*).*/is, "$1");
  return path.replace(/^.*[/\\]/s, "");
}
