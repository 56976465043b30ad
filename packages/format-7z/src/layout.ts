export const SIGNATURE = "7z\xbc\xaf\x27\x1c";

// The ids of methods, in hexadecimal.
export const COPY = "00";
export const LZMA = "030101";
export const LZMA2 = "21";
export const AES = "06f10701";

/** Flags in a coder's first byte. */
export const HAS_PROPERTIES = 0x20;
export const HAS_SEVERAL_STREAMS = 0x10;
