/** Offset values up to this one name a recent offset. Higher ones are the offset plus this. */
const RECENT_VALUES = 3;

/** The last three offsets, which a sequence can name in a bit or two. */
export class RecentOffsets {
  first = 0;
  second = 0;
  third = 0;

  /** An offset of 0 is one that is not known, and is never chosen. */
  constructor(first: number, second: number, third: number) {
    this.first = first;
    this.second = second;
    this.third = third;
  }

  /** Returns the offset that `value` stands for, and makes it the most recent. */
  use(value: number, literalLength: number): number {
    let offset = (value - RECENT_VALUES) | 0;
    if (value >>> 2 !== 0) this.third = this.second;
    else {
      // Without literals the first offset would only lengthen the last match, so the choices move on by one.
      const choice = literalLength === 0 ? value + 1 : value;
      if (choice === 1) return this.first;
      offset = choice === 2 ? this.second : choice === 3 ? this.third : (this.first - 1) | 0;
      if (choice > 2) this.third = this.second;
    }
    this.second = this.first;
    this.first = offset;
    return offset;
  }

  /** The cheapest value that stands for `offset`. */
  valueFor(offset: number, literalLength: number): number {
    if (literalLength > 0) {
      return offset === this.first
        ? 1
        : offset === this.second
          ? 2
          : offset === this.third
            ? 3
            : offset + RECENT_VALUES;
    }
    return offset === this.second
      ? 1
      : offset === this.third
        ? 2
        : offset === this.first - 1
          ? 3
          : offset + RECENT_VALUES;
  }

  copy(): RecentOffsets {
    return new RecentOffsets(this.first, this.second, this.third);
  }
}
