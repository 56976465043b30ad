/**
 * Makes the branch targets in `code`, which starts at `address`, relative again, in place. Returns how many bytes are
 * done. The rest is too short to judge, and comes again at the start of the next call.
 */
export type Converter = (code: DataView, address: number) => number;

/** `width` bits of `value`, from bit `lowest` up. */
export const field = (value: number, lowest: number, width: number): number => (value >>> lowest) & ((1 << width) - 1);

/** The low `width` bits of `value` as a signed number. */
export const signExtend = (value: number, width: number): number => (value << (32 - width)) >> (32 - width);
