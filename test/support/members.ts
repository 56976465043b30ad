// Cuts archives into their members' bytes, with none of the code that is being tested.

const latin1 = (bytes, start, length) => bytes.toString("latin1", start, start + length);
const roundUp = (value, unit) => Math.ceil(value / unit) * unit;

/** Each is its central header without the offset, its local header, its data and its descriptor. */
function zipMembers(zip) {
  const end = zip.lastIndexOf("K\x05\x06", undefined, "latin1") - 1;
  const wide =
    end >= 20 && zip.readUInt32LE(end - 20) === 0x07064b50 ? zip.lastIndexOf("PK\x06\x06", end, "latin1") : undefined;
  const size = wide ? Number(zip.readBigUInt64LE(wide + 40)) : zip.readUInt32LE(end + 12);
  const stated = wide ? Number(zip.readBigUInt64LE(wide + 48)) : zip.readUInt32LE(end + 16);
  const directory = (wide ?? end) - size;
  const members = [];
  for (let at = directory; zip.readUInt32LE(at) === 0x02014b50; ) {
    const [nameLength, fieldsLength, commentLength] = [28, 30, 32].map((field) => zip.readUInt16LE(at + field));
    const central = Buffer.from(zip.subarray(at, at + 46 + nameLength + fieldsLength + commentLength));
    let field = 46 + nameLength;
    while (field + 4 <= central.length && central.readUInt16LE(field) !== 1)
      field += 4 + central.readUInt16LE(field + 2);
    const [, packedSize, offset] = [24, 20, 42].map((place) => {
      const isWide = central.readUInt32LE(place) === 0xffffffff;
      const value = isWide ? Number(central.readBigUInt64LE(field + 4)) : central.readUInt32LE(place);
      if (place === 42) central.fill(0, isWide ? field + 4 : place, isWide ? field + 12 : place + 4);
      if (isWide) field += 8;
      return value;
    });
    const shifted = offset + directory - stated;
    const start = latin1(zip, shifted, 4) === "PK\x03\x04" ? shifted : offset;
    const dataStart = start + 30 + zip.readUInt16LE(start + 26) + zip.readUInt16LE(start + 28);
    const bytes = Buffer.concat([central, zip.subarray(start, dataStart + packedSize + (zip[start + 6] & 8 ? 12 : 0))]);
    members.push({ name: latin1(central, 46, nameLength), bytes, dataStart, isStored: central.readUInt16LE(10) === 0 });
    at += central.length;
  }
  return members;
}

/** Extended headers count with the member that follows. A global header or a label is a member here. */
function tarMembers(tar) {
  const members = [];
  let paxSize: number | undefined;
  for (let start = 0, at = 0; tar.subarray(at, at + 512).some(Boolean); ) {
    const [name, flag] = [latin1(tar, at, 100).replace(/\0.*/s, ""), latin1(tar, at + 156, 1)];
    const stated =
      tar[at + 124] & 0x80 ? tar.readUIntBE(at + 130, 6) : Number.parseInt(latin1(tar, at + 124, 12), 8) || 0;
    const isExtension = "xXLKA".includes(flag);
    const size = "12345".includes(flag) ? 0 : isExtension ? stated : (paxSize ?? stated);
    for (let isExtended = flag === "S" && tar[at + 482]; isExtended; isExtended = tar[at + 504]) at += 512;
    const record = isExtension && /\d+ size=(\d+)\n/.exec(latin1(tar, at + 512, size));
    paxSize = record ? Number(record[1]) : isExtension ? paxSize : undefined;
    at += 512 + roundUp(size, 512);
    if (isExtension) continue;
    members.push({ name, bytes: tar.subarray(start, at) });
    start = at;
  }
  return members;
}

function cpioMembers(cpio) {
  const members = [];
  for (let at = 0; at < cpio.length; ) {
    const digits = (start, length, radix) => Number.parseInt(latin1(cpio, at + start, length), radix);
    const word = (start) => (cpio[at] === 0xc7 ? cpio.readUInt16LE(at + start) : cpio.readUInt16BE(at + start));
    const layouts = {
      "070701": () => [110, 4, digits(94, 8, 16), digits(54, 8, 16)],
      "070702": () => layouts["070701"](),
      "070707": () => [76, 1, digits(59, 6, 8), digits(65, 11, 8)],
      "070727": () => [116, 1, digits(86, 4, 16), digits(99, 16, 16)],
    };
    const binary = () => [26, 2, word(20), word(22) * 0x10000 + word(24)];
    const [length, unit, nameSize, size] = (layouts[latin1(cpio, at, 6)] ?? binary)();
    const end = at + roundUp(length + nameSize, unit) + roundUp(size, unit);
    members.push({ name: latin1(cpio, at + length, nameSize - 1), bytes: cpio.subarray(at, end) });
    for (at = end; members.at(-1).name === "TRAILER!!!" && cpio[at] === 0; ) at++;
  }
  return members;
}

/** Without the tables of names and symbols. */
function arMembers(ar) {
  const members = [];
  for (let at = 8; at + 60 <= ar.length && ar[at + 58] === 0x60; ) {
    const end = at + 60 + Number(latin1(ar, at + 48, 10));
    const name = latin1(ar, at, 16).trim();
    const isTable = /^(\/\/?|\/SYM64\/|\/<.*|ARFILENAMES\/)$/.test(name) || latin1(ar, at, 70).includes("__.SYMDEF");
    if (!isTable) members.push({ name: name.replace(/\/$/, ""), bytes: ar.subarray(at, end) });
    at = roundUp(end, 2);
  }
  return members;
}

const CUTTERS = { zip: zipMembers, tar: tarMembers, cpio: cpioMembers, ar: arMembers };

export const membersOf = (format, bytes) => CUTTERS[format](Buffer.from(bytes));

/** The names of the members of `before` that `after` does not have, byte for byte and in their order. */
export function changedMembers(format, before, after) {
  const found = membersOf(format, after);
  let next = 0;
  return membersOf(format, before).flatMap(({ name, bytes }) => {
    const index = found.findIndex((member, place) => place >= next && member.bytes.equals(bytes));
    if (index < 0) return [name];
    next = index + 1;
    return [];
  });
}
