// What this package relies on in yauzl and yazl beyond their documented API.
import fc from "fast-check";
import { bytesOf, join, pack, prose, sameBytes } from "testkit";
import { describe, expect, test, vi } from "vitest";
import yauzl from "yauzl";
import { parseCentralHeader } from "../src/reading/header.ts";
import { readCentralHeader, readLocalName } from "../src/reading/parser.node.ts";
import { records as yazl } from "../src/writing/records/encoder.node.ts";
import { records as twin } from "../src/writing/records/encoder.portable.ts";
import { centralHeader, field, localHeader, member, u16, u32 } from "./build.ts";
import { browser, browserChunk } from "./platforms.ts";

const plain = (header) =>
  JSON.parse(
    JSON.stringify(header, function (key, value) {
      return this[key] instanceof Uint8Array ? [...this[key]] : value;
    }),
  );

describe("yauzl", () => {
  test("does the parsing, at once, and again after a header that it refused", () => {
    const refused = centralHeader(member({ name: "a", flags: 0x41 }), 0);
    for (let round = 0; round < 2; round++) {
      // Only yauzl returns Buffers.
      expect(Buffer.isBuffer(readCentralHeader(refused).name)).toBe(false);
      expect(Buffer.isBuffer(readCentralHeader(centralHeader(member({ name: "a" }), 0)).name)).toBe(true);
      expect(Buffer.isBuffer(readLocalName(localHeader(member({ name: "a" }))))).toBe(true);
    }
  });

  test("is not left to close its reader", () => {
    const close = vi.spyOn(yauzl.RandomAccessReader.prototype, "close");
    readLocalName(localHeader(member({ name: "a" })));
    expect(close).not.toHaveBeenCalled();
    close.mockRestore();
  });

  test("agrees with the browser's parser on any header", () => {
    const size = fc.oneof(fc.constant(0xffffffff), fc.nat());
    const bytes = fc.uint8Array({ maxLength: 30 });
    const extra = fc.oneof(
      bytes,
      fc.tuple(fc.constantFrom(1, 0x5455), bytes).map(([id, data]) => field(id, data)),
    );
    const members = fc.record({
      name: bytes,
      comment: bytes,
      extra,
      size,
      compressedSize: size,
      flags: fc.nat(0xffff),
      attributes: size,
    });
    const agrees = (specification) => {
      const record = centralHeader(member(specification), 0);
      expect(plain(parseCentralHeader(record))).toMatchObject(plain(readCentralHeader(record)));
    };
    fc.assert(fc.property(members, agrees), { numRuns: 300 });
  });
});

describe("yazl", () => {
  const edges = [0, 0xfffe, 0xffff, 2 ** 32 - 2, 2 ** 32 - 1, 2 ** 32, 2 ** 40 + 5];
  const size = fc.oneof(fc.nat(), fc.constantFrom(...edges));
  const word = fc.nat(2 ** 32 - 1);
  const bytes = fc.uint8Array({ maxLength: 40 });
  const same = (kind, ...values) => expect(join(yazl[kind](...values))).toEqual(join(twin[kind](...values)));

  test("and its twin give the same bytes for an entry", () => {
    const [dosTime, dosDate, hasDescriptor] = [fc.nat(0xffff), fc.nat(0xffff), fc.boolean()];
    const sizes = { size, compressedSize: size, offset: size };
    const values = fc.record({
      name: bytes,
      comment: bytes,
      attributes: word,
      crc: word,
      dosTime,
      dosDate,
      hasDescriptor,
      ...sizes,
    });
    const agree = (record, wide) => {
      same("localHeader", record);
      same("centralHeader", record);
      same("descriptor", { ...record, hasDescriptor: true }, wide);
    };
    fc.assert(fc.property(values, fc.boolean(), agree), { numRuns: 200 });
  });

  test("and its twin give the same bytes for the end", () => {
    const count = fc.oneof(fc.nat(50), fc.constantFrom(0xfffe, 0xffff, 0x10000));
    const agree = (count, directoryStart, length, comment) => {
      same("endRecords", { count, directoryStart, directoryEnd: directoryStart + (count && length), comment });
    };
    fc.assert(fc.property(count, size, size, bytes, agree), { numRuns: 60 });
  });

  test("ends an archive whose directory it did not write", () => {
    expect(join(yazl.endRecords({ count: 2, directoryStart: 100, directoryEnd: 250, comment: bytesOf("hi") }))).toEqual(
      join("PK\x05\x06", u32(0), u16(2), u16(2), u32(150), u32(100), u16(2), "hi"),
    );
  });
});

test("a browser bundle has neither, nor anything of Node, and writes the same zip", async () => {
  expect(browserChunk.imports).toEqual([]);
  expect(browserChunk.moduleIds.filter((id) => /yauzl|yazl|\.node\.ts/.test(id))).toEqual([]);
  const entries = [
    { path: "d/" },
    { path: "d/日本", content: prose(3000), comment: "note", uid: 1, gid: 2 },
    { path: "link", linkTarget: "d" },
    { path: "blocks", content: join(prose(100), new Uint8Array(600_000)) },
  ];
  const options = { format: "zip", reproducible: true, engine: "fflate" };
  expect(sameBytes(await browser.pack(entries, options), await pack(entries, options))).toBe(true);
});
