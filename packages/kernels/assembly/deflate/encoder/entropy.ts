// Estimates what symbols will cost, without building their codes. WebAssembly's floats give the same bits everywhere.
import { END_OF_BLOCK } from "../rfc1951";
import { DISTANCES_AT, TABLE_SIZE } from "./sequences";

const MANTISSA_BITS = 23;
const EXPONENT_BIAS = 127;

/** The bits that ideal codes need for the symbols of a table of counts. */
export function entropyOf(counts: usize): f32 {
  return (
    entropyOfAlphabet(counts, counts + DISTANCES_AT) + entropyOfAlphabet(counts + DISTANCES_AT, counts + TABLE_SIZE)
  );
}

/** The bits that a literal takes on average, among literals alone. */
export function bitsPerLiteral(counts: usize): f32 {
  const end = counts + (END_OF_BLOCK << 2);
  let totals = f32x4.splat(0);
  for (let at = counts; at < end; at += 16) totals = f32x4.add(totals, f32x4.convert_i32x4_s(v128.load(at)));
  return entropyOfAlphabet(counts, end) / max<f32>(sumOf(totals), 1);
}

function entropyOfAlphabet(start: usize, end: usize): f32 {
  let totals = f32x4.splat(0);
  let weighted = f32x4.splat(0);
  for (let at = start; at < end; at += 16) {
    const counts = f32x4.convert_i32x4_s(v128.load(at));
    totals = f32x4.add(totals, counts);
    weighted = f32x4.add(weighted, f32x4.mul(counts, log2(counts)));
  }
  const total = sumOf(totals);
  return total * f32x4.extract_lane(log2(f32x4.splat(total)), 0) - sumOf(weighted);
}

/** The exponent, plus the series of artanh for the mantissa. Good to five places, and finite for zero. @inline */
function log2(x: v128): v128 {
  const one = f32x4.splat(1);
  const exponent = f32x4.convert_i32x4_s(i32x4.sub(i32x4.shr_u(x, MANTISSA_BITS), i32x4.splat(EXPONENT_BIAS)));
  const mantissa = v128.or(v128.and(x, i32x4.splat((1 << MANTISSA_BITS) - 1)), one);
  const ratio = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
  const square = f32x4.mul(ratio, ratio);
  let series = f32x4.add(f32x4.mul(square, f32x4.splat(1.0 / 7)), f32x4.splat(1.0 / 5));
  series = f32x4.add(f32x4.mul(square, series), f32x4.splat(1.0 / 3));
  series = f32x4.add(f32x4.mul(square, series), one);
  return f32x4.add(exponent, f32x4.mul(f32x4.mul(ratio, series), f32x4.splat(2 / Mathf.LN2)));
}

function sumOf(x: v128): f32 {
  return f32x4.extract_lane(x, 0) + f32x4.extract_lane(x, 1) + f32x4.extract_lane(x, 2) + f32x4.extract_lane(x, 3);
}
