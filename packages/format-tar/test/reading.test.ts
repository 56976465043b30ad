import { bytesOf, failureOf, fromUnixTime, inChunks, join, openArchive, toUnixTime } from "testkit";
import { describe, expect, test } from "vitest";
import { END, GNU, header, member, octal, padded, read, records } from "./blocks.ts";

const at = (seconds) => new Date(seconds * 1000);
const zeros = (length) => "\0".repeat(length);
const pairs = (...numbers) => numbers.map((number) => octal(number)).join("");
const XSTAR_TIMES = { 476: octal(7, 11, " "), 488: octal(8, 11, " ") };
const SPARSE = {
  path: "s",
  size: 2000,
  sparse: [
    { offset: 100, length: 2 },
    { offset: 1000, length: 1 },
  ],
  content: `${zeros(100)}ab${zeros(898)}c${zeros(999)}`,
};

const LAYOUTS = {
  "V7, whose tail may hold anything": [
    [member("a", "x", { flag: "\0", magic: "", at: { 265: "junk", 345: "junk" } })],
    { path: "a", mode: 0o644, uid: 1, gid: 2, mtime: at(1000), content: "x" },
  ],
  "a directory typed as a file": [[header("d/", { size: 1 })], { path: "d", type: "directory" }],
  "a directory that states a size": [[header("d", { flag: "5", size: 4096 })], { type: "directory" }],
  "a contiguous file": [[member("a", "x", { flag: "7" })], { type: "file", content: "x" }],
  "fields that are full to their last byte": [
    [header("n".repeat(100), { flag: "2", link: "l".repeat(100), at: { 108: "10000000", 345: "p".repeat(155) } })],
    { path: `${"p".repeat(155)}/${"n".repeat(100)}`, linkTarget: "l".repeat(100), uid: 2 ** 21 },
  ],
  "numbers padded with spaces, and a type in the mode": [
    [member("a", "x", { at: { 100: "100755 \0", 108: "       \0", 124: "          1 " } })],
    { mode: 0o755, uid: 0, content: "x" },
  ],
  "a time with a sign": [[header("a", { at: { 136: "-0000000012" } })], { mtime: at(-10) }],
  "a signed checksum": [[header("\xc3\xa9", { signed: true })], { path: "é" }],
  "base-256 numbers": [
    [
      member("a", "x", {
        at: { 108: "\x80\0\0\x01\0\0\0\0", 124: `\x80${zeros(10)}\x01`, 136: `${"\xff".repeat(11)}\xfe` },
      }),
    ],
    { uid: 2 ** 32, mtime: at(-2), content: "x" },
  ],
  "a device": [
    [header("a", { flag: "4", at: { 329: octal(8, 7), 337: octal(17, 7) } })],
    { type: "block-device", deviceMajor: 8, deviceMinor: 17 },
  ],
  "GNU's times in place of the prefix": [
    [header("a", { magic: GNU, at: { 345: pairs(7, 8) } })],
    { path: "a", atime: at(7), ctime: at(8) },
  ],
  "a prefix under GNU's magic": [[header("a", { magic: GNU, at: { 345: "dir" } })], { path: "dir/a" }],
  star: [
    [header("a", { magic: "1", at: { 290: pairs(7, 8), 314: "ann", 330: "staff", 345: "dir", 508: "tar" } })],
    { path: "dir/a", uname: "ann", gname: "staff", atime: at(7), ctime: at(8) },
  ],
  "xustar with a full prefix": [
    [header("a", { at: { 345: `${"p".repeat(130)} `, ...XSTAR_TIMES } })],
    { path: `${"p".repeat(130)}/a`, atime: at(7), ctime: at(8) },
  ],
  "GNU long names in either order": [
    [member("@", "name\0", { flag: "L" }), member("@", "target", { flag: "K" }), header("n", { flag: "1", link: "t" })],
    { path: "name", type: "hardlink", linkTarget: "target" },
  ],
  "a hard link that states its target's size": [[header("a", { flag: "1", link: "b", size: 9 })], { type: "hardlink" }],
  "a hard link that carries the data": [
    [records(["mtime=1"]), member("a", "data", { flag: "1", link: "b" })],
    { type: "file", content: "data" },
  ],
  "a dumped directory": [[member("d/", "Ya\0\0", { flag: "D", magic: GNU })], { path: "d", type: "directory" }],
  "a volume label": [[header("label", { flag: "V" }), member("a")], { path: "a" }],
  "pax records over every field": [
    [
      records(["path=p=\nq", "size=3", "uid=5000000000", "gid=7", "uname=\xc3\xbc", "comment=hi", "SCHILY.nlink=2"]),
      header("a"),
      padded("abc"),
    ],
    { path: "p=\nq", content: "abc", uid: 5e9, gid: 7, uname: "ü", comment: "hi", linkCount: 2 },
  ],
  "a pax header that is padded with zeros": [
    [member("x", "9 path=b\n\0\0", { flag: "x" }), header("a")],
    { path: "b" },
  ],
  "two pax headers in a row, of which the last counts": [
    [records(["path=b", "size=512"]), records(["uid=9"], "X"), header("a")],
    { path: "a", uid: 9, size: 0 },
  ],
  "unknown keys": [
    [records(["SCHILY.fflags=nodump", "SCHILY.ino=5", "x.empty="]), header("a")],
    { extra: new Map(Object.entries({ "SCHILY.fflags": "nodump", "x.empty": "" })) },
  ],
  "extended attributes in three spellings": [
    [
      records([
        "SCHILY.xattr.user.a%3Db%20=\0\xff\n",
        "LIBARCHIVE.xattr.user.%C3%A9%20=AP8",
        "SCHILY.xattr.user.%C3%A9%20=\0\xff",
        "RHT.security.selinux=s0",
      ]),
      header("a"),
    ],
    {
      xattrs: new Map([
        ["user.a=b%20", join("\0\xff\n")],
        ["user.é ", join("\0\xff")],
        ["security.selinux", bytesOf("s0")],
      ]),
    },
  ],
  "ACLs in pax records": [
    [
      records(["SCHILY.acl.access=user::rw-\nuser:a:rw-\t#effective:r--\n", "SCHILY.acl.ace=owner@:r::allow"]),
      header("a"),
    ],
    { acl: { access: "user::rw-,user:a:rw-", nfs4: "owner@:r::allow" } },
  ],
  "a Solaris POSIX ACL": [
    [member("a", "1000004\0user::rwx,mask:r--,defaultuser:bin:rwx:2,defaultother:---\0", { flag: "A" }), header("a")],
    { acl: { access: "user::rwx,mask::r--", default: "user:bin:rwx:2,other::---" } },
  ],
  "a Solaris NFSv4 ACL": [
    [member("a", "3000001\0owner@:rw:-:allow\0", { flag: "A" }), header("a")],
    { acl: { nfs4: "owner@:rw:-:allow" } },
  ],
  "Solaris holes": [[records(["SUN.holesdata= 0 0 100 102 1000 1001"]), member("s", SPARSE.content)], SPARSE],
  "Solaris holes that do not fit the file": [[records(["SUN.holesdata= 0 9"]), member("s", "ab")], { content: "ab" }],
  "old GNU sparse, with an extension block": [
    [
      header("s", { flag: "S", size: 3, magic: GNU, at: { 386: pairs(100, 2), 482: `\x01${octal(2000)}` } }),
      padded(pairs(1000, 1, 2000, 0)),
      padded("abc"),
    ],
    SPARSE,
  ],
  "xstar sparse, with its map in the header": [
    [member("s", "abc", { flag: "S", at: { 356: pairs(100, 2, 1000, 1), 452: octal(2000), ...XSTAR_TIMES } })],
    SPARSE,
  ],
  "xstar sparse, with its map in the next block": [
    [
      header("s", { flag: "S", size: 3, at: { 452: octal(2000), ...XSTAR_TIMES } }),
      padded(pairs(100, 2, 1000, 1)),
      padded("abc"),
    ],
    SPARSE,
  ],
  "sparse 0.0": [
    [
      records(
        ["size=2000", "offset=100", "numbytes=2", "offset=1000", "numbytes=1"].map((line) => `GNU.sparse.${line}`),
      ),
      member("s", "abc"),
    ],
    SPARSE,
  ],
  "sparse 0.1, whose name beats a later path": [
    [
      records(["GNU.sparse.size=2000", "GNU.sparse.name=s", "GNU.sparse.map=100,2,1000,1", "path=no"]),
      member("x", "abc"),
    ],
    SPARSE,
  ],
  "sparse 1.0, with a number across two blocks": [
    [
      records(["major=1", "minor=0", "name=s", "realsize=2000"].map((line) => `GNU.sparse.${line}`)),
      member("x", join(padded(`129\n${"0\n0\n".repeat(127)}100\n2\n1000\n1\n`), "abc")),
    ],
    SPARSE,
  ],
};

describe.each(Object.entries(LAYOUTS))("%s", (_, [parts, expected]) => {
  const archive = join(...parts, member("next", "n"), END);

  test("reads from a file and from small chunks", async () => {
    for (const input of [archive, inChunks(archive, [1, 2, 61])]) {
      const { entries, warnings } = await read(input);
      expect(entries).toMatchObject([expected, { path: "next", content: "n" }]);
      expect(entries[1]).not.toHaveProperty("acl");
      expect(warnings).toEqual([]);
    }
  });

  test("is skipped, and found by its path", async () => {
    const paths = [];
    for await (const { path } of await openArchive(inChunks(archive, [700]))) paths.push(path);
    expect(paths).toEqual([expected.path ?? expect.any(String), "next"]);
    const reader = await openArchive(archive);
    expect(await (await reader.get("next")).text()).toBe("n");
    expect(await (await reader.get(paths[0])).text()).toBe(expected.content ?? "");
    await reader.close();
  });
});

test.each([
  ["1.000000001", 1, 1],
  ["1.1234567899", 1, 123456789],
  ["-1.25", -2, 750000000],
  ["-0.000000001", -1, 999999999],
  ["-5", -5, 0],
  ["1e-05", 0, 10000],
  ["99999999999", 99999999999, 0],
])("the pax time %s", async (text, seconds, nanoseconds) => {
  const keys = ["mtime", "atime", "ctime", "LIBARCHIVE.creationtime"];
  const { entries } = await read(join(records(keys.map((key) => `${key}=${text}`)), header("a"), END));
  const { mtime, atime, ctime, birthtime } = entries[0];
  expect([mtime, atime, ctime, birthtime].map(toUnixTime)).toEqual(Array(4).fill({ seconds, nanoseconds }));
});

test("global records hold until they are replaced or cancelled, and make no entry", async () => {
  const { entries } = await read(
    join(
      records(["uname=all", "mtime=5", "comment=a commit", "x.y=z"], "g"),
      header("a"),
      records(["uname=own", "mtime="]),
      header("b"),
      records(["uname=", "x.y="], "g"),
      header("c", { at: { 265: "block" } }),
      END,
    ),
  );
  expect(
    entries.map(({ path, uname, mtime, comment, extra }) => [path, uname, mtime, comment, extra?.get("x.y")]),
  ).toEqual([
    ["a", "all", fromUnixTime(5), undefined, "z"],
    ["b", "own", at(1000), undefined, "z"],
    ["c", "block", fromUnixTime(5), undefined, undefined],
  ]);
});

test("owners that begin alike are told apart", async () => {
  const names = ["ann", "anne", "an", "", "a".repeat(32), "a".repeat(32), "a"];
  const { entries } = await read(join(...names.map((name) => header("a", { at: { 265: name, 297: "g" } })), END));
  expect(entries.map(({ uname = "" }) => uname)).toEqual(names);
});

test("the encoding option covers every name that declares none", async () => {
  const archive = join(
    header("\x8f", { flag: "2", link: "\x90", at: { 265: "\x91" } }),
    member("@", "\x92", { flag: "L" }),
    header("x"),
    records(["hdrcharset=BINARY", "path=\xc3\xa9"]),
    header("x"),
    records(["path=\x93"]),
    header("x"),
    records(["path=\xc3\xa9"]),
    header("x"),
    END,
  );
  const { entries, paths } = await read(archive, { encoding: "cp866" });
  expect(paths).toEqual(["П", "Т", "├й", "У", "é"]);
  expect(entries[0]).toMatchObject({ linkTarget: "Р", uname: "С" });
  expect((await read(archive)).entries[0].rawPath).toEqual(join("\x8f"));
});

test.each([
  ["an unknown type", [member("a", "x", { flag: "Q" })], "unknown-type"],
  ["a Solaris attribute file", [member("/dev/null/a.hdr", "x", { flag: "E" }), header("a")], "skipped-type-E"],
  ["a list of renames", [member("n", "Rename a to b\n", { flag: "N" }), header("a")], "skipped-type-N"],
  ["an ACL of an unknown kind", [member("a", "7000001\0x\0", { flag: "A" }), header("a")], "unknown-acl"],
  ["a time that is no number", [header("a", { at: { 136: "soon" } })], "bad-field"],
  ["a pax id that is no number", [records(["uid=-1"]), header("a")], "bad-field"],
  ["huge global records", [records([`x=${"y".repeat(70_000)}`], "g"), header("a")], "global-records"],
])("%s gives a warning", async (_, parts, code) => {
  expect(await read(join(...parts, END))).toMatchObject({ paths: ["a"], codes: [code] });
});

test("listing a seekable archive reads no contents", async () => {
  const size = 2 ** 36;
  const first = header("big", { at: { 124: `\x80${zeros(6)}\x10${zeros(4)}` } });
  const parts = new Map([
    [0, first],
    [512 + size, header("last")],
  ]);
  let bytesRead = 0;
  const readAt = (position, length) => {
    bytesRead += length;
    const bytes = new Uint8Array(length);
    bytes.set(parts.get(position) ?? []);
    return bytes;
  };
  const found = [];
  for await (const entry of await openArchive({ size: size + 2048, readAt })) found.push([entry.path, entry.size]);
  expect(found).toEqual([
    ["big", size],
    ["last", 0],
  ]);
  expect(bytesRead).toBeLessThan(40_000);
});

test.each([
  ["a long name", member("@", "n".repeat(2000), { flag: "L" }), { nameLength: 1000 }],
  ["a pax header", records([`x=${"y".repeat(2000)}`]), { metadataSize: 1000 }],
  ["a chain of empty headers", join(...Array(9).fill(records([]))), { metadataSize: 2000 }],
  ["a header's word alone", header("x", { flag: "x", size: 2 ** 32 }), {}],
])("%s is held to the limits", async (_, extension, limits) => {
  expect((await failureOf(read(join(extension, header("a"), END), { limits }))).code).toBe("limit");
});
