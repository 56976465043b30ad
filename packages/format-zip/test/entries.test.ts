import { bytesOf, convert, join, MemoryOutput, pack, toUnixTime, unpack } from "testkit";
import { describe, expect, test } from "vitest";
import { buildZip, crcOf, dosDateOf, field, u16, u32, u64, unixMode } from "./build.ts";
import { node, PLATFORMS } from "./platforms.ts";

const UTF8 = 0x800;
const LATIN1_NAME = join("caf\xe9");
const unicodePath = (of, name) => field(0x7075, "\x01", u32(crcOf(of)), bytesOf(name));
const unixTime = (seconds) => field(0x5455, "\x03", u32(seconds));

describe.each(PLATFORMS)("$platform", ({ entries, survey }) => {
  const only = async (specification, options) =>
    (await entries(buildZip([{ name: "a", ...specification }]), options))[0];

  test.each([
    ["UTF-8 with the flag", { name: "日本", flags: UTF8 }, { encoding: "ibm866" }, "日本"],
    ["UTF-8 without it", { name: "日本" }, {}, "日本"],
    [
      "the Unicode field before all else",
      { name: LATIN1_NAME, extra: unicodePath(LATIN1_NAME, "café") },
      { encoding: "ibm866" },
      "café",
    ],
    ["a stale Unicode field", { name: "new", extra: unicodePath("old", "öld") }, {}, "new"],
    ["the encoding before UTF-8", { name: join("\xd0\xb0") }, { encoding: "ibm866" }, "╨░"],
    ["CP866", { name: join("\x8f\xe0\xa8") }, { encoding: "ibm866" }, "При"],
    ["GBK", { name: join("\xd6\xd0\xce\xc4") }, { encoding: "gbk" }, "中文"],
    ["Shift_JIS with a backslash's byte", { name: join("\x95\\\\\x95\\") }, { encoding: "shift_jis" }, "表/表"],
    ["backslashes from Windows", { name: "a\\b\\c" }, {}, "a/b/c"],
    ["a backslash from Unix", { name: "d/a\\b", ...unixMode(0o100644) }, {}, "d/a\\b"],
    ["no name at all", { name: "" }, {}, ""],
  ])("names: %s", async (_, specification, options, path) => {
    const result = await survey(buildZip([specification]), options);
    expect(result).toMatchObject({ entries: [{ path }], warnings: [] });
  });

  test.each([
    [["d\\", "d\\a", "b"], false, ["d", "d/a", "b"], ["backslashes"]],
    [["d\\", "d\\a", "b"], true, ["d", "d/a", "b"], ["backslashes"]],
    [["a\\b", "d/c"], false, ["a\\b", "d/c"], []],
    [["d/c", "a\\b"], true, ["d/c", "a\\b"], []],
    [["a\\b", "d/c"], true, ["a/b", "d/c"], ["backslashes", "stream-names"]],
  ])(
    "backslashes from Unix separate only where there is no slash: %j, stream %s",
    async (names, stream, paths, codes) => {
      const owner = field(0x7855, u16(1), u16(1));
      const result = await survey(buildZip(names.map((name) => ({ name, host: 3, extra: owner }))), { stream });
      expect(result.entries.map(({ path }) => path)).toEqual(paths);
      expect(result.warnings.map(({ code }) => code)).toEqual(codes);
    },
  );

  test("other names are CP437, with one warning, and keep their bytes if they come from Unix", async () => {
    const result = await survey(buildZip([{ name: join("\x81ber") }, { name: LATIN1_NAME, ...unixMode(0o100644) }]));
    expect(result.entries.map(({ path, rawPath }) => [path, rawPath])).toEqual([
      ["über", undefined],
      ["cafΘ", LATIN1_NAME],
    ]);
    expect(result.warnings).toMatchObject([{ message: expect.stringContaining("--encoding") }]);
  });

  test.each([
    ["a slash", { name: "a/" }, "directory"],
    ["a backslash", { name: "a\\" }, "directory"],
    ["the root", { name: "/" }, "directory"],
    ["the current directory", { name: "./" }, "directory"],
    ["the DOS attribute", { attributes: 0x10 }, "directory"],
    ["the DOS attribute on something with content", { attributes: 0x10, content: "x" }, "file"],
    ["the mode", unixMode(0o40755), "directory"],
    ["a slash against the mode", { name: "a/", ...unixMode(0o100644) }, "directory"],
    ["a deflated directory, as in a jar", { name: "a/", method: 8 }, "directory"],
    ["the pipe that zip read from", { ...unixMode(0o10600), content: "x" }, "file"],
    ["deflate with no data", { method: 8, data: join() }, "file"],
  ])("types: %s", async (_, specification, type) => {
    expect((await only(specification)).type).toBe(type);
  });

  test("links, from their content or from PKWARE's field", async () => {
    const link = unixMode(0o120777);
    const pkware = field(0x000d, u32(1), u32(2), u16(3), u16(4), "target");
    expect(await only({ ...link, content: "é/b", method: 8 })).toMatchObject({ type: "symlink", linkTarget: "é/b" });
    expect(await only({ ...link, extra: pkware })).toMatchObject({
      type: "symlink",
      linkTarget: "target",
      uid: 3,
      gid: 4,
    });
    expect(await only({ ...unixMode(0o100644), extra: pkware })).toMatchObject({
      type: "hardlink",
      linkTarget: "target",
    });
  });

  test("a damaged or endless link fails alone", async () => {
    const link = { name: "link", ...unixMode(0o120777), method: 8 };
    const bytes = buildZip([
      { ...link, content: "a", crc: 1 },
      { ...link, content: "a".repeat(70_000) },
      { name: "b", content: "ok" },
    ]);
    expect((await survey(bytes)).entries).toMatchObject([
      { error: { code: "checksum" } },
      { error: { code: "limit" } },
      { text: "ok" },
    ]);
  });

  test("modes, DOS attributes, owners and comments", async () => {
    expect((await only(unixMode(0o104755))).mode).toBe(0o4755);
    expect((await only({ attributes: 0o100700 * 0x10000 + 0x8000 })).mode).toBe(0o700);
    const fromDos = await only({ attributes: 0x00080023, comment: join("\x81") });
    expect([fromDos.mode, fromDos.dosAttributes, fromDos.comment]).toEqual([undefined, 0x23, "ü"]);
    expect((await only({ host: 3, attributes: 0o100444 * 0x10000 + 1 })).dosAttributes).toBeUndefined();
    const owner = field(0x7875, "\x01\x08", u64(2 ** 33), "\x02", u16(7));
    expect(await only({ extra: owner })).toMatchObject({ uid: 2 ** 33, gid: 7 });
    expect(await only({ extra: field(0x5855, u32(1), u32(2), u16(501), u16(20)) })).toMatchObject({
      uid: 501,
      gid: 20,
      mtime: new Date(2000),
    });
  });

  test("UTC fields win over the local DOS time, and NTFS over Unix", async () => {
    expect((await only({})).mtime).toEqual(new Date(2020, 0, 2));
    expect((await only({ dosDate: 0 })).mtime).toBeUndefined();
    expect((await only({ extra: unixTime(1e9 + 1) })).mtime).toEqual(new Date(1e12 + 1000));
    const ticks = (seconds) => u64((BigInt(seconds) + 11_644_473_600n) * 10_000_000n + 1_234_567n);
    const ntfs = field(0x000a, u32(0), field(1, ticks(5), ticks(6), u64(0)));
    const { mtime, atime, birthtime } = await only({ extra: join(unixTime(9), ntfs) });
    expect([toUnixTime(mtime), toUnixTime(atime).seconds, birthtime]).toEqual([
      { seconds: 5, nanoseconds: 123_456_700 },
      6,
      undefined,
    ]);
  });

  test.each([
    [1960, 1980],
    [1975, 1980],
    [2050, 2050],
    [2107, 2107],
  ])("32-bit seconds in %i", async (year, dosYear) => {
    const time = Date.UTC(year, 5, 1);
    const { mtime } = await only({ extra: unixTime((time / 1000) >>> 0), dosDate: dosDateOf(dosYear, 6, 1) });
    expect(mtime).toEqual(new Date(time));
  });

  test("padding among the extra fields does no harm, nor do fields that are too short", async () => {
    const padded = await only({ extra: join(unixTime(7), "\x35\xd9\xff\x00\x00"), content: "x" });
    expect(padded).toMatchObject({ mtime: new Date(7000), text: "x" });
    const short = [0x0001, 0x000a, 0x000d, 0x5455, 0x5855, 0x7075, 0x756e, 0x7855, 0x7875].map((id) =>
      field(id, "\x01"),
    );
    expect(await only({ extra: join(...short), content: "x" })).toMatchObject({
      path: "a",
      text: "x",
      mtime: new Date(2020, 0, 2),
    });
  });
});

test("a name and a target that are not UTF-8 survive tar to zip to tar", async () => {
  const given = [
    { path: "d\udce9", type: "directory" },
    { path: "d\udce9/caf\udce9\\x", content: "x" },
    { path: "link", type: "symlink", linkTarget: "d\udce9" },
  ];
  let bytes = await pack(given, { format: "tar" });
  for (const format of ["zip", "zip", "tar"]) {
    const output = new MemoryOutput();
    await convert(bytes, output, { format });
    bytes = output.bytes();
    if (format === "zip") expect((await node.entries(bytes))[0].path).toBe("dΘ");
  }
  expect(await unpack(bytes)).toMatchObject(given.map(({ content, ...entry }) => entry));
});
