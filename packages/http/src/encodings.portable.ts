/** `fetch` has undone them already. */
export function withoutEncodings(
  chunks: AsyncIterable<Uint8Array>,
  _encodings: readonly string[],
  _address: string,
): AsyncIterable<Uint8Array> {
  return chunks;
}
