// No tool on Linux writes LZX. This encoder is simple, but uses every part of the format.
import { canonicalCodes, codeLengths } from "@raft-archive/codecs/machinery/huffman";

const FRAME_SIZE = 32_768;
const SLOT_COUNTS = { 15: 30, 16: 32, 17: 34, 18: 36, 19: 38, 20: 42, 21: 50 };
const KINDS = { verbatim: 1, aligned: 2, uncompressed: 3 };

/**
 * Returns the frames as [{ bytes, size }]. `blocks` lists [kind, length], in rotation.
 * With `padsLate`, the padding of a block that ends with a frame goes into the next.
 */
export function encodeLzx(content, { windowBits = 15, blocks = [["verbatim", 50_000]], programSize = 0, padsLate }) {
  const data = translateCalls(content, programSize);
  const output = new Frames(data.length);
  const matcher = { data, reach: 2 ** windowBits - 3, recent: [1, 1, 1], lastSeen: new Map() };
  const lengths = { main: new Uint8Array(256 + 8 * SLOT_COUNTS[windowBits]), long: new Uint8Array(249) };
  output.bits(1, programSize ? 1 : 0);
  if (programSize) output.bits(32, programSize);
  for (let start = 0, turn = 0; start < data.length; turn++) {
    const [kind, length] = blocks[turn % blocks.length];
    const end = Math.min(start + length, data.length);
    output.bits(3, KINDS[kind]);
    output.bits(24, end - start);
    if (kind === "uncompressed") writePlain(output, data.subarray(start, end), matcher.recent, padsLate);
    else writeTokens(output, findTokens(matcher, start, end), lengths, kind === "aligned");
    start = end;
  }
  return output.frames;
}

class Frames {
  frames = [];
  bytes = [];
  word = "";
  covered = 0;

  constructor(total) {
    this.total = total;
  }

  bits(count, value) {
    if (count > 0) this.word += value.toString(2).padStart(count, "0");
    for (; this.word.length >= 16; this.word = this.word.slice(16)) {
      this.bytes.push(Number.parseInt(this.word.slice(8, 16), 2), Number.parseInt(this.word.slice(0, 8), 2));
    }
  }

  /** Notes that the input so far gives `count` more bytes, which may complete a frame. */
  cover(count) {
    this.covered += count;
    if (this.covered % FRAME_SIZE !== 0 && this.covered < this.total) return;
    this.bits(-this.word.length & 15, 0);
    const size = this.covered - this.frames.length * FRAME_SIZE;
    this.frames.push({ bytes: Uint8Array.from(this.bytes.splice(0)), size });
  }
}

function translateCalls(content, programSize) {
  const data = Buffer.from(content);
  for (let start = 0; programSize && start < data.length; start += FRAME_SIZE) {
    for (let at = start; at < Math.min(start + FRAME_SIZE, data.length) - 10; at++) {
      if (data[at] !== 0xe8) continue;
      const relative = data.readInt32LE(at + 1);
      if (relative >= -at && relative < programSize) {
        data.writeInt32LE(relative < programSize - at ? relative + at : relative - programSize, at + 1);
      }
      at += 4;
    }
  }
  return data;
}

function writePlain(output, bytes, recent, padsLate) {
  output.bits(16 - output.word.length, 0);
  output.bytes.push(...new Uint8Array(Uint32Array.from(recent).buffer));
  const padding = bytes.length % 2 ? [0] : [];
  for (const [i, byte] of bytes.entries()) {
    output.bytes.push(byte, ...(i === bytes.length - 1 && !padsLate ? padding : []));
    output.cover(1);
  }
  if (padsLate) output.bytes.push(...padding);
}

function findTokens({ data, reach, recent, lastSeen }, start, end) {
  const tokens = [];
  for (let at = start; at < end; at += tokens.at(-1).length) {
    const most = Math.min(257, end - at, FRAME_SIZE - (at % FRAME_SIZE));
    const key = data.toString("latin1", at, at + 3);
    let best = { length: 1, symbol: data[at] };
    for (const distance of [...recent, at - lastSeen.get(key)].filter((back) => back <= Math.min(at, reach))) {
      let length = 0;
      while (length < most && data[at + length] === data[at + length - distance]) length++;
      if (length > best.length) best = { length, distance };
    }
    lastSeen.set(key, at);
    tokens.push(best.distance ? matchToken(best, recent) : best);
  }
  return tokens;
}

function matchToken({ length, distance }, recent) {
  let slot = recent.indexOf(distance);
  let [extra, extraBits] = [0, 0];
  if (slot >= 0) [recent[0], recent[slot]] = [distance, recent[0]];
  else {
    recent.unshift(distance);
    recent.pop();
    for (slot = 3, extra = distance - 1; extra >= 2 ** extraBits; extraBits = Math.min((++slot >> 1) - 1, 17)) {
      extra -= 2 ** extraBits;
    }
  }
  const long = length >= 9 ? length - 9 : undefined;
  return { length, symbol: 256 + slot * 8 + Math.min(length - 2, 7), long, extra, extraBits };
}

function codeFor(output, symbols, symbolCount, limit) {
  const frequencies = new Array(symbolCount).fill(0);
  for (const symbol of symbols) frequencies[symbol]++;
  // Other decoders insist on a complete code, which takes two symbols.
  if (symbols.length > 0) for (const symbol of [0, 1]) frequencies[symbol]++;
  const lengths = codeLengths(frequencies, limit);
  const codes = canonicalCodes(lengths);
  return { lengths, write: (symbol) => output.bits(lengths[symbol], codes[symbol]) };
}

function writeTokens(output, tokens, previous, isAligned) {
  const field = (name) => tokens.map((token) => token[name]).filter((value) => value !== undefined);
  const main = codeFor(output, field("symbol"), previous.main.length, 16);
  const long = codeFor(output, field("long"), 249, 16);
  const aligned = codeFor(output, [0, ...field("extra").map((extra) => extra & 7)], 8, 7);
  if (isAligned) for (const length of aligned.lengths) output.bits(3, length);
  writeLengths(output, main.lengths.subarray(0, 256), previous.main.subarray(0, 256));
  writeLengths(output, main.lengths.subarray(256), previous.main.subarray(256));
  writeLengths(output, long.lengths, previous.long);
  for (const token of tokens) {
    main.write(token.symbol);
    if (token.long !== undefined) long.write(token.long);
    if (isAligned && token.extraBits >= 3) {
      output.bits(token.extraBits - 3, token.extra >> 3);
      aligned.write(token.extra & 7);
    } else output.bits(token.extraBits, token.extra);
    output.cover(token.length);
  }
}

function writeLengths(output, lengths, previous) {
  const steps = [];
  for (let at = 0; at < lengths.length; at += steps.at(-1).count) {
    let count = 1;
    while (count < (lengths[at] ? 5 : 51) && lengths[at + count] === lengths[at]) count++;
    const difference = (previous[at] - lengths[at] + 17) % 17;
    if (count < 4) steps.push({ symbol: difference, count: 1 });
    else if (lengths[at]) steps.push({ symbol: 19, count, extra: [1, count - 4], difference });
    else if (count < 20) steps.push({ symbol: 17, count, extra: [4, count - 4] });
    else steps.push({ symbol: 18, count, extra: [5, count - 20] });
  }
  const symbols = steps.flatMap(({ symbol, difference = symbol }) => [symbol, difference]);
  const pretree = codeFor(output, symbols, 20, 15);
  for (const length of pretree.lengths) output.bits(4, length);
  for (const { symbol, extra, difference } of steps) {
    pretree.write(symbol);
    if (extra) output.bits(...extra);
    if (difference !== undefined) pretree.write(difference);
  }
  previous.set(lengths);
}
