// LZMA2 is a series of chunks, each stored or LZMA coded. A chunk's first byte tells which, and what is reset before it.
export const END_OF_CHUNKS = 0x00;
export const STORED_WITH_NEW_DICTIONARY = 0x01;
export const STORED = 0x02;
// Each of these resets all that the one before does. Their low five bits are the top of the decoded size.
export const CODED = 0x80;
export const CODED_WITH_NEW_STATE = 0xa0;
export const CODED_WITH_NEW_PROPERTIES = 0xc0;
export const CODED_WITH_NEW_DICTIONARY = 0xe0;
