// XXH32 and XXH64 with a seed of 0, over bytes that arrive in pieces. zstd and lz4 both store 32 bits.
import { read32, read64 } from "./unaligned";

// A running hash is four lanes of 32 or 64 bits, the length so far, and the bytes that do not yet fill a stripe.
const LANES: usize = 0;
const LENGTH: usize = 32;
const PENDING: usize = 40;
export const HASH_SIZE: i32 = 72;
export const HASH: usize = memory.data(HASH_SIZE, 8);

const NARROW_1: u32 = 0x9e3779b1;
const NARROW_2: u32 = 0x85ebca77;
const NARROW_3: u32 = 0xc2b2ae3d;
const NARROW_4: u32 = 0x27d4eb2f;
const NARROW_5: u32 = 0x165667b1;

const WIDE_1: u64 = (u64(0x9e3779b1) << 32) | 0x85ebca87;
const WIDE_2: u64 = (u64(0xc2b2ae3d) << 32) | 0x27d4eb4f;
const WIDE_3: u64 = (u64(0x165667b1) << 32) | 0x9e3779f9;
const WIDE_4: u64 = (u64(0x85ebca77) << 32) | 0xc2b2ae63;
const WIDE_5: u64 = (u64(0x27d4eb2f) << 32) | 0x165667c5;

export function startHash(isWide: bool): void {
  memory.fill(HASH, 0, HASH_SIZE);
  if (isWide) setLanes<u64>(WIDE_1 + WIDE_2, WIDE_2, 0, 0 - WIDE_1);
  else setLanes<u32>(NARROW_1 + NARROW_2, NARROW_2, 0, 0 - NARROW_1);
}

export function addToHash(isWide: bool, start: usize, length: usize): void {
  const stripe: usize = isWide ? 32 : 16;
  const pending = load<usize>(HASH + LENGTH) & (stripe - 1);
  store<u64>(HASH + LENGTH, load<u64>(HASH + LENGTH) + u64(length));
  const first = min(stripe - pending, length);
  memory.copy(HASH + PENDING + pending, start, first);
  if (pending + first < stripe) return;
  const rest = (length - first) & (stripe - 1);
  addStripes(isWide, HASH + PENDING, HASH + PENDING + stripe);
  addStripes(isWide, start + first, start + length - rest);
  memory.copy(HASH + PENDING, start + length - rest, rest);
}

/** The low 32 bits. */
export function digest(isWide: bool): u32 {
  return isWide ? u32(wideDigest(load<u64>(HASH + LENGTH))) : narrowDigest(load<u64>(HASH + LENGTH));
}

/** @inline */
function lane<Lane>(index: usize): Lane {
  return load<Lane>(HASH + LANES + index * sizeof<Lane>());
}

/** @inline */
function setLanes<Lane>(first: Lane, second: Lane, third: Lane, fourth: Lane): void {
  store<Lane>(HASH + LANES, first);
  store<Lane>(HASH + LANES + sizeof<Lane>(), second);
  store<Lane>(HASH + LANES + 2 * sizeof<Lane>(), third);
  store<Lane>(HASH + LANES + 3 * sizeof<Lane>(), fourth);
}

/** @inline */
function narrowRound(sum: u32, word: u32): u32 {
  return rotl<u32>(sum + word * NARROW_2, 13) * NARROW_1;
}

/** @inline */
function wideRound(sum: u64, word: u64): u64 {
  return rotl<u64>(sum + word * WIDE_2, 31) * WIDE_1;
}

/** @inline */
function round<Lane>(sum: Lane, at: usize): Lane {
  if (sizeof<Lane>() === 8) return wideRound(sum as u64, read64(at)) as Lane;
  return narrowRound(sum as u32, read32(at)) as Lane;
}

function addStripes(isWide: bool, start: usize, end: usize): void {
  if (isWide) addStripesOf<u64>(start, end);
  else addStripesOf<u32>(start, end);
}

function addStripesOf<Lane>(start: usize, end: usize): void {
  let first = lane<Lane>(0);
  let second = lane<Lane>(1);
  let third = lane<Lane>(2);
  let fourth = lane<Lane>(3);
  for (let at = start; at < end; at += 4 * sizeof<Lane>()) {
    first = round<Lane>(first, at);
    second = round<Lane>(second, at + sizeof<Lane>());
    third = round<Lane>(third, at + 2 * sizeof<Lane>());
    fourth = round<Lane>(fourth, at + 3 * sizeof<Lane>());
  }
  setLanes<Lane>(first, second, third, fourth);
}

/** How far each lane is rotated before they are summed. */
const ROTATIONS: usize = memory.data<u8>([1, 7, 12, 18]);

function narrowDigest(length: u64): u32 {
  let hash: u32 = length < 16 ? NARROW_5 : 0;
  for (let i: usize = 0; i < 4 && length >= 16; i++) hash += rotl<u32>(lane<u32>(i), load<u8>(i, ROTATIONS));
  hash += u32(length);
  let at = HASH + PENDING;
  const end = at + usize(length & 15);
  for (; at + 4 <= end; at += 4) hash = rotl<u32>(hash + read32(at) * NARROW_3, 17) * NARROW_4;
  for (; at < end; at++) hash = rotl<u32>(hash + u32(load<u8>(at)) * NARROW_5, 11) * NARROW_1;
  hash = (hash ^ (hash >> 15)) * NARROW_2;
  hash = (hash ^ (hash >> 13)) * NARROW_3;
  return hash ^ (hash >> 16);
}

function wideDigest(length: u64): u64 {
  let hash: u64 = length < 32 ? WIDE_5 : 0;
  for (let i: usize = 0; i < 4 && length >= 32; i++) hash += rotl<u64>(lane<u64>(i), load<u8>(i, ROTATIONS));
  for (let i: usize = 0; i < 4 && length >= 32; i++) hash = (hash ^ wideRound(0, lane<u64>(i))) * WIDE_1 + WIDE_4;
  hash += length;
  let at = HASH + PENDING;
  const end = at + usize(length & 31);
  for (; at + 8 <= end; at += 8) hash = rotl<u64>(hash ^ wideRound(0, read64(at)), 27) * WIDE_1 + WIDE_4;
  for (; at + 4 <= end; at += 4) hash = rotl<u64>(hash ^ (u64(read32(at)) * WIDE_1), 23) * WIDE_2 + WIDE_3;
  for (; at < end; at++) hash = rotl<u64>(hash ^ (u64(load<u8>(at)) * WIDE_5), 11) * WIDE_1;
  hash = (hash ^ (hash >> 33)) * WIDE_2;
  hash = (hash ^ (hash >> 29)) * WIDE_3;
  return hash ^ (hash >> 32);
}
