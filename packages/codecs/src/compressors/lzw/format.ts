/** The parameters of the LZW variant that Unix `compress` writes. */
export interface LzwSettings {
  /** The width in bits, 9 to 16, at which codes stop growing. */
  widest: number;
  /** Whether code 256 empties the dictionary. Only the earliest versions lack that. */
  clearable: boolean;
}

export const FIRST_WIDTH = 9;
export const CLEAR = 256;

/** Codes travel eight at a time. A change of width, or a clearing, leaves the rest of the eight unused. */
export const GROUP_SIZE = 8;
