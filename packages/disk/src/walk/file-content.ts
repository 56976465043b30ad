import { ArchiveError, type Chunks, type Extent } from "@raft-archive/core";
import { ioError, isAllZero, type Operation, zeros } from "@raft-archive/core/internal";
import { readFully } from "../files/descriptors.ts";

const CHUNK_SIZE = 512 * 1024;
const HOLE_UNIT = 4096;

/**
 * Exactly the bytes that the header promised, whatever happens to the file meanwhile, so that the archive stays valid.
 * A file that grew is cut, and one that shrank or cannot be read is filled with zeros. `report` hears of either.
 */
export function fileContent(
  fd: number,
  size: number,
  extents: readonly Extent[] | undefined,
  report: (error: ArchiveError) => void,
): Chunks {
  const chunks = readExtents(fd, size, extents ?? [{ offset: 0, length: size }], report);
  return size <= CHUNK_SIZE ? [...chunks] : chunks;
}

function* readExtents(
  fd: number,
  size: number,
  extents: readonly Extent[],
  report: (error: ArchiveError) => void,
): Generator<Uint8Array> {
  let failure: ArchiveError | undefined;
  for (const { offset, length } of extents) {
    let done = 0;
    do {
      const wanted = Math.min(length - done, CHUNK_SIZE);
      // Asking for one byte past the end shows growth.
      const probe = offset + done + wanted === size ? 1 : 0;
      let bytes: Uint8Array;
      try {
        bytes = failure ? new Uint8Array(0) : readFully(fd, Buffer.allocUnsafe(wanted + probe), offset + done);
      } catch (error) {
        failure = ioError("read the file, so zeros stand for the rest", error);
        continue;
      }
      if (bytes.length > wanted)
        failure ??= new ArchiveError("io", "the file grew while it was read; its new end is missing");
      if (bytes.length < wanted)
        failure ??= new ArchiveError("io", "the file shrank while it was read; zeros stand for the rest");
      if (bytes.length > 0 && wanted > 0) yield bytes.subarray(0, wanted);
      if (bytes.length < wanted) yield* zeros(wanted - bytes.length);
      done += wanted;
    } while (done < length);
  }
  if (failure) report(failure);
}

/** Node cannot ask where the holes are, so this reads the file and takes runs of zeros for them. */
export async function findExtents(fd: number, size: number, operation: Operation): Promise<Extent[]> {
  const extents: Extent[] = [];
  const buffer = Buffer.allocUnsafe(CHUNK_SIZE);
  for (let position = 0; position < size; position += CHUNK_SIZE) {
    const bytes = readFully(fd, buffer.subarray(0, size - position), position);
    for (let at = 0; at < bytes.length; at += HOLE_UNIT) {
      const unit = bytes.subarray(at, at + HOLE_UNIT);
      if (isAllZero(unit)) continue;
      const last = extents.at(-1);
      if (last && last.offset + last.length === position + at) last.length += unit.length;
      else extents.push({ offset: position + at, length: unit.length });
    }
    await operation.pace();
  }
  return extents;
}
