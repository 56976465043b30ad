// The lz4 block format. A sequence is a token, literals, a two-byte offset and more of the match's length.

export const MIN_MATCH: usize = 4;
export const MAX_OFFSET: usize = 0xffff;
/** A length of this value in half of a token goes on in further bytes. */
export const LONG_LENGTH: usize = 15;
