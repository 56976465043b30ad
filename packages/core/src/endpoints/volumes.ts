import { concat } from "../base/bytes.ts";
import type { RandomAccess } from "../stream/source.ts";

/** Several files read as one. */
export function joinVolumes(volumes: readonly RandomAccess[]): RandomAccess {
  return {
    size: volumes.reduce((total, volume) => total + volume.size, 0),
    async readAt(position, length) {
      const pieces: Uint8Array[] = [];
      let start = 0;
      for (const volume of volumes) {
        const from = Math.max(position - start, 0);
        const to = Math.min(position + length - start, volume.size);
        if (from < to) pieces.push(await volume.readAt(from, to - from));
        start += volume.size;
      }
      return concat(pieces);
    },
  };
}
