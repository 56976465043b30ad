// Both directions against GNU tar, bsdtar and Python's tarfile.
import fs from "node:fs";
import {
  attempt,
  convert,
  create,
  createArchive,
  extract,
  failureOf,
  fromUnixTime,
  inChunks,
  join,
  noise,
  pack,
  run,
  scratch,
  snapshot,
  testWith,
  texts,
  unpack,
} from "testkit";
import { describe, expect } from "vitest";

const LONG = `${"long ".repeat(20)}/${"name ".repeat(40)}`;
const PYTHON_EXTRACT = "import sys, tarfile; tarfile.open(sys.argv[1]).extractall(sys.argv[2])";
const PYTHON_CREATE = `import sys, tarfile
with tarfile.open(sys.argv[1], "w", format=getattr(tarfile, sys.argv[2])) as archive: archive.add("tree")`;

/** The oldest dialects get only what they can hold. */
function makeTree(isModern) {
  const more = { [`tree/${LONG}`]: "long", "tree/far": { link: LONG } };
  const root = scratch({
    "tree/a": noise(513),
    "tree/empty": null,
    "tree/café": "",
    "tree/link": { link: "a" },
    ...(isModern && more),
  });
  fs.linkSync(`${root}/tree/a`, `${root}/tree/hard`);
  fs.chmodSync(`${root}/tree/a`, 0o751);
  fs.writeFileSync(Buffer.from(`${root}/tree/not utf-8 \xff`, "latin1"), "raw");
  run("find", ["tree", "-exec", "touch", "-h", "-d", "@1500000000", "{}", "+"], { cwd: root });
  return root;
}

const treeOf = (root) => snapshot(`${root}/tree`, ["mode", "nlink"]);
const timeOf = (root) => fs.statSync(`${root}/tree/a`).mtimeMs;

describe("reads what is written by", () => {
  const writers = [
    ...["v7", "ustar", "oldgnu", "gnu", "posix"].map((format) => [
      "tar",
      format,
      [`--format=${format}`, "-cf", "a.tar", "tree"],
    ]),
    ...["v7", "ustar", "gnutar", "pax", "paxr"].map((format) => [
      "bsdtar",
      format,
      [`--format=${format}`, "-cf", "a.tar", "tree"],
    ]),
    ...["USTAR", "GNU", "PAX"].map((format) => ["python3", format, ["-c", PYTHON_CREATE, "a.tar", `${format}_FORMAT`]]),
  ];
  for (const [tool, format, args] of writers) {
    testWith(tool)(`${tool} as ${format}`, async () => {
      const [root, out] = [makeTree(!/v7|ustar/i.test(format)), scratch()];
      run(tool, args, { cwd: root });
      await extract(`${root}/a.tar`, out, {
        exactModes: true,
        onWarning: ({ code }) => expect(code).toBe("loss"),
      });
      expect([treeOf(out), timeOf(out)]).toEqual([treeOf(root), timeOf(root)]);
    });
  }
});

function extractWithEach(archive, check) {
  for (const [tool, args] of [
    ["tar", (out) => ["-xpf", archive, "-C", out]],
    ["bsdtar", (out) => ["-xpf", archive, "-C", out]],
    ["python3", (out) => ["-c", PYTHON_EXTRACT, archive, out]],
  ]) {
    const out = scratch();
    run(tool, args(out));
    check(out, tool);
  }
}

const testWithAll = testWith("tar", "bsdtar", "python3");

for (const format of ["tar", "pax", "ustar", "gnutar", "v7"]) {
  testWithAll(`the tools extract our ${format}`, async () => {
    const root = makeTree(!/v7|ustar/.test(format));
    await create(`${root}/a`, "tree", { cwd: root, format });
    extractWithEach(`${root}/a`, (out, tool) =>
      expect([treeOf(out), timeOf(out)], tool).toEqual([treeOf(root), timeOf(root)]),
    );
  });
}

describe("sparse files", () => {
  function makeSparse() {
    const root = scratch({ "tree/holes": "", "tree/void": "", "tree/z": "after" });
    const fd = fs.openSync(`${root}/tree/holes`, "r+");
    for (let i = 0; i < 30; i++) fs.writeSync(fd, `island ${i}`, 10_000 + i * 20_000);
    fs.closeSync(fd);
    for (const name of ["holes", "void"]) fs.truncateSync(`${root}/tree/${name}`, 700_001);
    return root;
  }

  for (const args of [
    ["--format=oldgnu"],
    ...["0.0", "0.1", "1.0"].map((version) => ["--format=posix", `--sparse-version=${version}`]),
  ]) {
    testWith("tar")(`are read from GNU tar ${args.join(" ")}`, async () => {
      const [root, out] = [makeSparse(), scratch()];
      run("tar", [...args, "--sparse", "--hole-detection=raw", "-cf", "a.tar", "tree"], { cwd: root });
      await extract(`${root}/a.tar`, out);
      expect(snapshot(`${out}/tree`)).toEqual(snapshot(`${root}/tree`));
    });
  }

  for (const format of ["pax", "gnutar"]) {
    testWithAll(`are written as ${format}`, async () => {
      const root = makeSparse();
      run("tar", ["--format=posix", "--sparse", "--hole-detection=raw", "-cf", "a.tar", "tree"], { cwd: root });
      await convert(`${root}/a.tar`, `${root}/b`, { format });
      expect(fs.statSync(`${root}/b`).size).toBeLessThan(300_000);
      extractWithEach(`${root}/b`, (out, tool) =>
        expect(snapshot(`${out}/tree`), tool).toEqual(snapshot(`${root}/tree`)),
      );
    });
  }
});

testWithAll("large ids, long owners, early and exact times reach the tools", async () => {
  const entry = {
    path: "a",
    uid: 4e9,
    gid: 300_000,
    uname: "u".repeat(40),
    gname: "grüppe",
    mtime: fromUnixTime(-86400),
  };
  const exact = { path: "b", mtime: fromUnixTime(1e9, 123456789), xattrs: new Map([["user.x", join("\0\n")]]) };
  const [input, env] = [await pack([entry, exact], { format: "pax" }), { TZ: "UTC" }];
  expect(run("tar", ["-tv", "--full-time", "--numeric-owner"], { input, env }).text).toMatch(
    /4000000000\/300000 .* 1969-12-31 00:00:00 +a\n.* 2001-09-09 01:46:40.123456789 b\n/,
  );
  expect(run("bsdtar", ["-tvf-"], { input, env }).text).toMatch(/ u{40} grüppe .* Dec 31 {2}1969 a\n/);
  const script =
    "import sys, tarfile\nfor m in tarfile.open(fileobj=sys.stdin.buffer, mode='r|'): print(m.uid, m.uname, m.mtime)";
  expect(run("python3", ["-c", script], { input }).text).toContain(`4000000000 ${entry.uname} -86400`);
  const [a, b] = await unpack(run("bsdtar", ["--format=pax", "-cf-", "@-"], { input }).stdout);
  expect([a, b, b.mtime.extraNanoseconds]).toMatchObject([entry, exact, 456789]);
});

testWith("bsdtar")("ACLs survive a trip through bsdtar", async () => {
  const access = "user::rw-,group::r--,other::---,user:ann:r--:1000,mask::r--";
  const nfs4 = "owner@:rwp::allow,user:ann:r::deny:1000";
  const input = await pack(
    [
      { path: "a", mode: 0o640, acl: { access } },
      { path: "b", acl: { nfs4 } },
    ],
    { format: "tar" },
  );
  const output = run("bsdtar", ["--format=pax", "-cf-", "@-"], { input }).stdout;
  expect((await unpack(output)).map(({ acl }) => acl)).toEqual([{ access }, { nfs4 }]);
});

testWith("tar")("labels, incremental dumps and global headers make no entries", async () => {
  const root = scratch({ "tree/a": "1" });
  for (const args of [
    ["-V", "label", "-g", "one"],
    ["--format=posix", "-V", "label", "-g", "two", "--pax-option=uname=all"],
  ]) {
    const entries = await unpack(run("tar", [...args, "-c", "tree"], { cwd: root }).stdout);
    expect(entries.map(({ path, type, extra }) => [path, type, extra])).toEqual([
      ["tree", "directory", undefined],
      ["tree/a", "file", undefined],
    ]);
  }
});

for (const format of ["gnu", "posix"]) {
  testWith("tar")(`each volume of a ${format} multi-volume set is an error`, async () => {
    const root = scratch({ big: noise(15_000) });
    run("tar", [`--format=${format}`, "-cML10", "-f1", "-f2", "-f3", "big"], { cwd: root });
    expect((await failureOf(texts(`${root}/1`))).code).toBe("truncated");
    expect(await failureOf(texts(`${root}/2`))).toMatchObject({
      code: "unsupported",
      message: expect.stringContaining("another volume"),
    });
  });
}

testWith("tar")("a size of 8 GiB is stated so that GNU tar reads it", async () => {
  for (const format of ["tar", "gnutar"]) {
    const chunks = [];
    const write = (bytes) => {
      chunks.push(bytes);
      throw new Error("the headers are enough");
    };
    const archive = await createArchive({ write }, { format });
    await failureOf(archive.add({ path: "big", size: 2 ** 33 }, inChunks(new Uint8Array(8192), [8192])));
    expect(attempt("tar", ["-tv"], { input: chunks[0] }).text).toMatch(/ 8589934592 .* big\n/);
  }
});
