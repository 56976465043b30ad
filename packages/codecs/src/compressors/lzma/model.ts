// What the framing must know of packets. Their model is the kernels' concern.

export const MAX_MATCH = 273;
/** No packet takes more coded bytes than this, however unlikely its bits. */
export const LARGEST_PACKET = 20;
/** What the range coder writes before the first packet. */
export const RANGE_HEADER_SIZE = 5;
