// LZO1X instructions, by their first byte. L is length, D distance, and S counts up to three literals that follow.
//
//   0000LLLL                    after a match with no literals: a run of 4 or more literals
//   0000DDSS DDDDDDDD           after 1 to 3 literals: 2 bytes from up to 1 KiB back
//                               after more literals: 3 bytes from 2 to 3 KiB back
//   0001DLLL DDDDDDSS DDDDDDDD  a far match, from 16 to 48 KiB back; with no distance, the end
//   001LLLLL DDDDDDSS DDDDDDDD  a middle match, from up to 16 KiB back
//   LLLDDDSS DDDDDDDD           a near match: 3 to 8 bytes from up to 2 KiB back
//
// Where L is zero the length goes on in further bytes: 255 for each zero, and then one that is not.

export const FAR_MATCH: usize = 0x10;
export const MIDDLE_MATCH: usize = 0x20;
export const NEAR_MATCH: usize = 0x40;

export const NEAR_DISTANCE: usize = 0x800;
export const MIDDLE_DISTANCE: usize = 0x4000;
export const FAR_DISTANCE: usize = 0xbfff;

// The bits of L.
export const RUN_MASK: usize = 15;
export const FAR_MASK: usize = 7;
export const MIDDLE_MASK: usize = 31;

/** A block's first byte, if it is above this, counts the literals that follow it. */
export const FIRST_RUN_BIAS: usize = 17;
/** The most literals that S can count. */
export const SHORT_RUN: usize = 3;
