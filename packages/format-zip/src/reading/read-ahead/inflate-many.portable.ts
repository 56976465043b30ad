import type { Header } from "../header.ts";

export interface Packed {
  header: Header;
  data: Uint8Array;
  content?: Uint8Array;
}

/** There is no thread to inflate on here, so each entry is inflated when it is read. */
export async function inflateMany(_entries: readonly Packed[]): Promise<void> {}
