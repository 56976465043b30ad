/** Where the work on one input stands. Positions are addresses. */
@unmanaged
class Job {
  level!: u32;
  /** The first byte that a match may refer to: that of the dictionary, if there is one. */
  history!: u32;
  end!: u32;
  /** The first byte that no block holds. */
  blockStart!: u32;
  /** The first byte that no sequence covers. */
  parsed!: u32;
  /** Where the next sequence goes. */
  nextSequence!: u32;
}

export const job = changetype<Job>(memory.data(offsetof<Job>()));

/** The input is linked, searched and counted this much at a time, and a block ends only between two strips. */
export const STRIP: u32 = 8 * 1024;
