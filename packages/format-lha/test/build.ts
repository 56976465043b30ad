// Builds the headers that jlha cannot write.
import { crc16 } from "@raft-archive/codecs/checksums/crc16";
import { join } from "testkit";

export const u16 = (...values) => new Uint8Array(Uint16Array.from(values).buffer);
export const u32 = (...values) => new Uint8Array(Uint32Array.from(values).buffer);
export const u64 = (...values) => new Uint8Array(BigUint64Array.from(values, BigInt).buffer);

/** 2020-01-01 12:00, as a DOS time and as a Unix time in UTC. */
const DOS_TIME = 0x5021_6000;
const UNIX_TIME = 1_577_880_000;

/** A header and its data. `extensions` is { kind: data }; `tail` ends a level 0 header; `padding` one of level 2. */
export function member(level, name, content = "", options = {}) {
  const { method = "lh0", data = content, system = "M", tail = "", padding = 0, understate = 0 } = options;
  const width = level === 3 ? u32 : u16;
  const fields = level === 0 ? {} : { 0: u16(0), ...(level > 1 && { 1: name }), ...options.extensions };
  const parts = Object.entries(fields).map(([kind, bytes]) => join(Uint8Array.of(Number(kind)), bytes));
  const chain = join(...parts.map((part) => join(width(part.length + width(0).length), part)), width(0));
  const storedSize = join(data).length + (level === 1 ? chain.length - 2 : 0);
  const common = join(
    `-${method}-`,
    u32(storedSize, join(content).length, level < 2 ? DOS_TIME : UNIX_TIME),
    Uint8Array.of(0x20, level),
    level < 2 ? join(Uint8Array.of(join(name).length), name) : "",
    u16(crc16(join(content))),
    level === 0 ? tail : system,
  );
  if (level < 2) {
    const base = join(common, level === 1 ? chain.subarray(0, 2) : "");
    const start = Uint8Array.of(
      base.length,
      base.reduce((sum, byte) => sum + byte),
    );
    return level === 0 ? join(start, base, data) : join(sealed(join(start, common, chain), common.length + 5), data);
  }
  if (level === 3) return join(sealed(join(u16(4), common, u32(28 + chain.length), chain), 33), data);
  const length = 24 + chain.length + padding - understate;
  return join(sealed(join(u16(length), common, chain, new Uint8Array(padding)), 27), data);
}

function sealed(header, crcOffset) {
  header.set(u16(crc16(header)), crcOffset);
  return header;
}

export const archive = (...members) => join(...members, "\0");

/** Bytes from [width, value] fields, the highest bit first. */
export function bitsOf(...fields) {
  const text = fields.map(([width, value]) => value.toString(2).padStart(width, "0")).join("");
  return Uint8Array.from(text.match(/.{1,8}/g), (byte) => Number.parseInt(byte.padEnd(8, "0"), 2));
}
