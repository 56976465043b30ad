import { ArchiveError } from "../base/errors.ts";
import type { OutputCallbacks } from "../plugin/platform.ts";
import type { WithRegistry } from "../plugin/registry.ts";
import { type Entries, holdEntries } from "./entries.ts";
import { type PackOptions, writeEntries } from "./in-memory.ts";

/**
 * An archive of `entries`, made as fast as it is read. Cancelling stops whatever produces them.
 * A failure errors the stream, so that half an archive is never taken for a whole one.
 */
export function streamArchive(
  entries: Entries,
  options: PackOptions & WithRegistry,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  holdEntries(entries);
  const { signal } = options;
  const stop = new AbortController();
  let work: Promise<void> | undefined;
  let onPull: (() => void) | undefined;

  async function run(stream: ReadableStreamDefaultController<Uint8Array<ArrayBuffer>>): Promise<void> {
    const output: OutputCallbacks = {
      write: (bytes) =>
        new Promise<void>((resolve) => {
          onPull = resolve;
          stream.enqueue(bytes);
        }),
    };
    try {
      await writeEntries(entries, output, { ...options, signal: stop.signal });
      stream.close();
    } catch (error) {
      stream.error(error);
    } finally {
      signal?.removeEventListener("abort", abort);
    }
  }

  let start: () => Promise<void>;

  /** Work that has not begun is begun too, since failing is what releases the entries. */
  function end(reason: unknown): Promise<void> {
    stop.abort(reason);
    return start();
  }

  const abort = (): void => void end(signal?.reason);

  return new ReadableStream(
    {
      start(stream) {
        start = () => (work ??= run(stream));
        if (signal?.aborted) abort();
        else signal?.addEventListener("abort", abort);
      },
      pull() {
        start();
        onPull?.();
      },
      cancel: (reason) => end(reason ?? new ArchiveError("state", "the stream was cancelled")),
    },
    { highWaterMark: 0 },
  );
}
