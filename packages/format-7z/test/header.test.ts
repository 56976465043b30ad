import { createCipheriv, createDecipheriv } from "node:crypto";
import fc from "fast-check";
import { DEFAULT_LIMITS, failureOf, join, pack, run, testWith, texts, unpack } from "testkit";
import { expect, test } from "vitest";
import { readFolders } from "../src/reading/folders.ts";
import { HeaderCursor } from "../src/reading/header-cursor.ts";
import { encodeHeaderLocation } from "../src/writing/header.ts";
import { assemble, crcOf, outcomes, split } from "./support.ts";

const hex = (bytes) => Buffer.from(bytes).toString("hex");
const byte = (value) => hex([value]);
const crc = (text) => hex(crcOf(join(text)));
const column = (tag, value) => tag + byte(value.replace(/\s/g, "").length / 2) + value;
const names = (...list) => column("11", `00${hex(Buffer.from(`${list.join("\0")}\0`, "utf16le"))}`);
const COPY = "01 01 00";

/** A header of one folder over one packed stream. */
function header({
  packedSize = 4,
  size = packedSize,
  coders = COPY,
  packedCrc = "",
  folderCrc = "",
  parts = "",
  files,
}) {
  const packInfo = `06 00 01 09 ${byte(packedSize)} ${packedCrc} 00`;
  const unpackInfo = `07 0b 01 00 ${coders} 0c ${byte(size)} ${folderCrc} 00`;
  return `01 04 ${packInfo} ${unpackInfo} ${parts} 00 05 ${files ?? `01 ${names("a")}`} 00 00`;
}

test("an unknown method is named, and fails only its own entries", async () => {
  const folders = `07 0b 02 00 01 04 04f71102 ${COPY} 0c 02 02 00`;
  const archive = assemble(join("abcd"), `01 04 06 00 02 09 02 02 00 ${folders} 00 05 02 ${names("a", "b")} 00 00`);
  expect(await outcomes(archive)).toEqual({ a: "unsupported", b: 2 });
  expect((await failureOf(unpack(archive))).message).toMatch("Brotli");
});

test("the checksums of packed streams and of whole blocks are verified", async () => {
  const twoFiles = { parts: "08 0d 02 09 01 00", files: `02 ${names("a", "b")}` };
  for (const field of ["packedCrc", "folderCrc"]) {
    const described = header({ ...twoFiles, [field]: `0a 01 ${crc("abcd")}` });
    expect(await texts(assemble(join("abcd"), described))).toEqual({ a: "a", b: "bcd" });
    expect((await failureOf(unpack(assemble(join("xbcd"), described)))).code).toBe("checksum");
  }
});

testWith("zstd")("zstd frames in a row, with the skippable ones that parallel encoders add", async () => {
  const frame = (input) => run("zstd", ["-c"], { input }).stdout;
  const packed = join("\x50\x2a\x4d\x18\x01\0\0\0.", frame("ab"), frame("cd"));
  const coders = "01 24 04f71101 05 0105030000";
  expect(await texts(assemble(packed, header({ packedSize: packed.length, size: 4, coders })))).toEqual({ a: "abcd" });
});

test("a wrong password is not accepted for getting a tiny first file right", async () => {
  // With a cost of 0x3f, the password in UTF-16 is the key.
  const keyOf = (password) => Buffer.from(password.padEnd(16, "\0"), "utf16le");
  const packed = createCipheriv("aes-256-cbc", keyOf("right"), Buffer.alloc(16)).update("abcdefghijklmnop");
  const firstByte = (password) =>
    createDecipheriv("aes-256-cbc", keyOf(password), Buffer.alloc(16)).setAutoPadding(false).update(packed)[0];
  const lucky = Array.from({ length: 2000 }, (_, i) => String(i)).find((password) => firstByte(password) === 0x61);
  const parts = `08 0d 02 09 01 0a 01 ${crc("a")} ${crc("bcdefghijklmnop")} 00`;
  const files = `02 ${names("a", "b")}`;
  const archive = assemble(packed, header({ packedSize: 16, coders: "01 24 06f10701 01 3f", parts, files }));
  expect(await outcomes(archive, { password: "right" })).toEqual({ a: 1, b: 15 });
  expect((await failureOf(unpack(archive, { password: lucky }))).message).toBe("wrong password");
});

test("sizes past 4 GiB are written and read exactly", () => {
  for (const size of [127, 128, 2 ** 32 + 5, 2 ** 49, Number.MAX_SAFE_INTEGER]) {
    const location = encodeHeaderLocation(
      { coders: [{ method: "00", properties: join(), size }], offset: 0, packedSize: size },
      0,
    );
    const [{ root }] = readFolders(new HeaderCursor(location.subarray(1)), size, DEFAULT_LIMITS);
    expect(root).toMatchObject({ size, inputs: [{ size }] });
  }
});

test("names from Windows: backslashes separate, and half surrogates stay distinct", async () => {
  const files = `03 ${column("0e", "e0")} ${column("0f", "e0")} ${names("d\\a", "\ud800", "\ud801")}`;
  const paths = (await unpack(assemble(join(), `01 05 ${files} 00 00`))).map(({ path }) => path);
  expect(paths).toEqual(["d/a", "\udced\udca0\udc80", "\udced\udca0\udc81"]);
});

test("a Windows reparse point is a link if it holds one, and else a file", async () => {
  const target = Buffer.from("..\\b", "utf16le");
  const point = join("\x0c\0\0\xa0\x14\0\0\0", "\0\0\x08\0\0\0\x08\0\x01\0\0\0", target);
  const files = `01 ${names("a")} ${column("15", "01 00 20040000")}`;
  const read = async (packed) => (await unpack(assemble(packed, header({ packedSize: packed.length, files }))))[0];
  expect(await read(point)).toMatchObject({ type: "symlink", linkTarget: "../b" });
  expect(await read(join("plain content"))).toMatchObject({ type: "file", content: join("plain content") });
});

test("a deletion mark is skipped with a warning", async () => {
  const warnings = [];
  const archive = assemble(join(), `01 05 01 ${column("0e", "80")} ${column("10", "80")} ${names("gone")} 00 00`);
  expect(await unpack(archive, { onWarning: (warning) => warnings.push(warning) })).toEqual([]);
  expect(warnings).toMatchObject([{ code: "deletion-skipped", entry: "gone" }]);
});

test.each([
  ["a coder that feeds itself", header({ coders: "02 0100 0100 01 01" }), /do not fit/],
  ["data past the end", header({ packedSize: 120 }), /past the end/],
  ["a block shorter than stated", header({ size: 9 }), /another size/],
  ["files larger than their block", header({ parts: "08 0d 02 09 05 00" }), /larger than the block/],
  ["a file without content", header({ files: `02 ${names("a", "b")}` }), /number of contents/],
  ["too many names", header({ files: `01 ${names("a", "b")}` }), /number of names/],
  ["a huge count of files", header({ files: "f0 ffffff7f" }), /limit of \d+ entries/],
  ["a huge count of blocks", "01 04 07 0b f0 ffffff7f", /has room for/],
  ["a huge packed header", `17 06 00 01 09 04 00 07 0b 01 00 ${COPY} 0c f0 00000020 00 00`, /expansion/],
])("%s is refused", async (_, described, message) => {
  expect((await failureOf(unpack(assemble(join("abcd"), described)))).message).toMatch(message);
});

test("an archive whose writer was interrupted says so", async () => {
  const error = await failureOf(unpack(join("7z\xbc\xaf\x27\x1c\0\x04", new Uint8Array(24), "data")));
  expect(error.message).toMatch("never finished");
});

test("a changed header with valid checksums gives entries or an archive error", async () => {
  const entries = [
    { path: "a", content: "one", mtime: new Date(0) },
    { path: "d", type: "directory" },
    { path: "l", type: "symlink", linkTarget: "a" },
  ];
  const parts = split(await pack(entries, { format: "7z", level: 0 }));
  const changes = fc.array(fc.tuple(fc.nat(parts.header.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(changes, async (list) => {
    const changed = parts.header.slice();
    for (const [offset, value] of list) changed[offset] = value;
    const result = await unpack(assemble(parts.packed, changed)).catch((error) => error);
    expect(Array.isArray(result) || result.name === "ArchiveError", String(result)).toBe(true);
  });
  await fc.assert(property, { numRuns: 200 });
});
