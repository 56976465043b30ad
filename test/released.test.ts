// Archives that released versions wrote. They must always open, whole. Never rewrite one.
import fs from "node:fs";
import { bytesOf, failureOf, flipped, fromUnixTime, openArchive, ROOT, sameBytes, toUnixTime, unpack } from "testkit";
import { describe, expect, test } from "vitest";

const file = (path, text, more) => ({
  path,
  type: "file",
  size: bytesOf(text).length,
  content: bytesOf(text),
  ...more,
});
const open = (name, options) => unpack(`${ROOT}/test/released/${name}`, options);

const PLAIN = [file("README.md", "Hello world!"), file("docs/é.txt", "\n\n")];
const LOOK_ALIKE = "raft-archive metadata 1\npath: mine\n";

const SHAPED = [
  ...PLAIN,
  file("run", "echo hi", { mode: 0o755 }),
  file(".raft-meta", LOOK_ALIKE),
  file("two\nlines\udcff", "", { rawPath: Uint8Array.of(...bytesOf("two\nlines"), 0xff) }),
  { path: "link", type: "symlink", linkTarget: "run" },
  { path: "twin", type: "hardlink", linkTarget: "run" },
  { path: "null", type: "character-device", deviceMajor: 1, deviceMinor: 3 },
  { path: "empty", type: "directory" },
];

const RICH = file("rich", "x", {
  mode: 0o4750,
  mtime: fromUnixTime(1_600_000_000, 123_456_789),
  atime: fromUnixTime(-1),
  ctime: fromUnixTime(2 ** 33),
  birthtime: fromUnixTime(0),
  uid: 3_000_000,
  gid: 4,
  uname: "ann",
  gname: " staff ",
  xattrs: new Map([["user.a: b", Uint8Array.of(0, 10, 92, 255)]]),
  acl: { access: "user::rw-", default: "other::---", nfs4: "owner@:r:allow" },
  comment: "a note",
  dosAttributes: 2,
  extra: new Map([["path", "foreign"]]),
});

describe.each(["0.1.0", "0.2.0"])("%s", (version) => {
  test("--metadata none", async () => {
    expect(await open(`${version}-none.raft`)).toEqual([...PLAIN, file("./.raft-meta", LOOK_ALIKE)]);
  });

  test.each(["raft", "raft.gz", "raft.zst"])("--metadata auto, as .%s", async (extension) => {
    expect(await open(`${version}-auto.${extension}`)).toEqual(SHAPED);
  });

  test("--metadata all", async () => {
    const entries = await open(`${version}-all.raft`);
    expect(entries).toEqual([...SHAPED, RICH]);
    expect(toUnixTime(entries.at(-1).mtime).nanoseconds).toBe(123_456_789);
  });
});

describe("0.2.0", () => {
  const mtime = fromUnixTime(1_600_000_000);
  const squares = Array.from({ length: 300 }, (_, number) => `${number} squared is ${number ** 2}\n`).join("");
  const TREE = [
    { path: "docs", type: "directory", mode: 0o755, mtime },
    file("docs/é.txt", squares, { mode: 0o644, mtime }),
    file("run", "echo hi", { mode: 0o755, mtime }),
    { path: "link", type: "symlink", linkTarget: "run", mtime },
  ];

  test.each(["zip", "7z", "tar.gz", "tar.xz", "tar.bz2", "tar.lz4", "tar.lzo"])("a tree as .%s", async (ending) => {
    expect(await open(`0.2.0-tree.${ending}`)).toMatchObject(TREE);
  });

  test.each(["aes.zip", "zipcrypto.zip", "aes.7z"])("encrypted, as %s", async (name) => {
    expect(await open(`0.2.0-${name}`, { password: "sécret" })).toMatchObject(TREE);
    expect(await failureOf(open(`0.2.0-${name}`))).toMatchObject({ code: "password" });
  });
});

describe("the index, version 1", () => {
  const filler = bytesOf(Array.from({ length: 500_000 }, (_, line) => `line ${line ** 2 % 2003}\n`).join(""));
  const last = file("last", "The end", { mode: 0o640, mtime: fromUnixTime(1_600_000_000), uid: 7, uname: "ann" });
  const folder = `${ROOT}/test/released`;

  test.each([
    ["index-1.raft.gz", {}],
    ["index-1.tar.zst", {}],
    ["index-1-foreign.tar.gz", { indexFile: `${folder}/index-1-foreign.index` }],
  ])("%s is read whole, and entered behind a damaged block", async (name, more) => {
    const options = { ...more, onWarning: (warning) => expect.unreachable(warning.message) };
    const [first, ...rest] = await open(name, options);
    expect(sameBytes(first.content, filler)).toBe(true);
    expect(rest).toMatchObject([{ path: "link", type: "symlink", linkTarget: "last" }, last]);

    const bytes = fs.readFileSync(`${folder}/${name}`);
    const archive = await openArchive(flipped(bytes, bytes.length >> 1), options);
    const entry = await archive.get("last");
    expect({ ...entry, content: await entry.bytes() }).toMatchObject(last);
    await archive.close();
  });
});
