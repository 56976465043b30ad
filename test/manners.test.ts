// What readers tell of how an archive was written, and what writers know of their length.
import fs from "node:fs";
import fc from "fast-check";
import { convert, join, MemoryOutput, pack, run, scratch, testWith, unpack } from "testkit";
import { expect, test } from "vitest";
import { openCursor } from "../packages/core/src/internal.ts";
import { archiveSize, registry, update } from "../packages/raft-archive/src/index.ts";

async function mannerOf(input) {
  const manner = {};
  for await (const _ of await openCursor(input, { registry }, (told) => Object.assign(manner, told)));
  return manner;
}

async function rewritten(input, format) {
  const [output, warnings] = [new MemoryOutput(), []];
  await convert(input, output, { format, onWarning: ({ message }) => warnings.push(message) });
  return { bytes: output.bytes(), said: warnings.join("\n") };
}

testWith("tar", "bsdtar")("each dialect that tools write is told", async () => {
  const cwd = scratch({ a: "one" });
  for (const [tool, dialect, format] of [
    ["tar", "v7", "v7"],
    ["tar", "gnu", "gnutar"],
    ["tar", "ustar", "tar"],
    ["tar", "posix", "pax"],
    ["bsdtar", "odc", "odc"],
    ["bsdtar", "newc", "cpio"],
    ["bsdtar", "argnu", "ar"],
    ["bsdtar", "arbsd", "ar-bsd"],
  ]) {
    const { stdout } = run(tool, ["-cf", "-", "--format", dialect, "a"], { cwd });
    expect([dialect, (await mannerOf(stdout)).format]).toEqual([dialect, format]);
  }
});

test.each([{ format: "pax" }, { format: "raft", metadata: "all" }])(
  "update keeps what only a later entry of %j has",
  async (options) => {
    const bytes = await pack([{ path: "plain" }, { path: "fine", mtime: new Date(1500) }, { path: "é" }], options);
    const file = `${scratch({ archive: bytes })}/archive`;
    expect((await update(file, { exclude: ["é"] })).losses).toEqual({});
    expect((await unpack(file)).at(-1).mtime.getTime()).toBe(1500);
  },
);

test("the records of the default mode tell no other", async () => {
  const shaped = [{ path: "run", mode: 0o755 }, { path: "l", linkTarget: "run" }, { path: "empty/" }, { path: "a\n" }];
  expect(await mannerOf(await pack(shaped, { format: "raft" }))).toEqual({});
});

testWith("xorriso")("a rewritten image keeps its name, and the loss of its boot record is reported", async () => {
  const cwd = scratch({ "tree/loader": "x".repeat(2048) });
  const name = "cidata_and_over_16_letters";
  run("xorriso", ["-as", "mkisofs", "-V", name, "-b", "loader", "-no-emul-boot", "-o", "a.iso", "tree"], { cwd });
  const { bytes, said } = await rewritten(`${cwd}/a.iso`, "iso9660");
  expect(said).toContain("not kept in iso9660: the boot record");
  fs.writeFileSync(`${cwd}/b.iso`, bytes);
  expect(run("xorriso", ["-indev", "b.iso", "-pvd_info"], { cwd }).text).toContain(`: ${name}\n`);
  expect((await rewritten(`${cwd}/a.iso`, "tar")).said).not.toContain("boot");
});

testWith("cpio")("what a rewritten cpio does not keep is reported", async () => {
  const cwd = scratch({ a: "one" });
  const { stdout } = run("cpio", ["-o", "-H", "crc"], { cwd, input: "a\n" });
  const { said } = await rewritten(join(stdout, stdout), "cpio");
  expect(said).toBe("not kept in cpio: the crc variant, which becomes newc, the division into several archives");
});

test("a rewritten crawl reports the records that it loses", async () => {
  const record = (type) =>
    `WARC/1.0\r\nWARC-Type: ${type}\r\nWARC-Target-URI: http://a/b\r\nContent-Length: 1\r\n\r\nx\r\n\r\n`;
  expect((await rewritten(join(record("request"), record("response")), "warc")).said).toContain("requests");
  expect((await rewritten(await pack([{ path: "a" }], { format: "warc" }), "warc")).said).toBe("");
});

test.each(["cpio", "odc", "xar"])("a hard link to itself adds nothing to %s", async (format) => {
  const entries = [
    { path: "a", content: "one" },
    { path: "a", type: "hardlink", linkTarget: "a" },
  ];
  expect(await unpack(await pack(entries, { format }))).toMatchObject([{ path: "a", type: "file", size: 3 }]);
});

test.each(["raft", "tar", "pax", "gnutar", "cpio", "odc", "ar", "ar-bsd"])(
  "the length of %s is known",
  async (format) => {
    const file = fc.record({
      path: fc.string({
        unit: fc.constantFrom("a", "é", " ", "d/e", "long-name-".repeat(4)),
        minLength: 1,
        maxLength: 5,
      }),
      content: fc.uint8Array({ maxLength: 1100, size: "max" }),
      mode: fc.constantFrom(0o644, 0o755),
      mtime: fc.date({ min: new Date(0), max: new Date(2e12), noInvalidDate: true }),
    });
    const isExact = async (entries) =>
      (await archiveSize(entries, { format })) === (await pack(entries, { format })).length;
    await fc.assert(fc.asyncProperty(fc.array(file, { maxLength: 4 }), isExact), { numRuns: 10, seed: 1 });
  },
);

test("a raft's length is not known with a file that may pass for a record", async () => {
  const entries = [{ path: ".raft-meta", content: "raft-archive metadata 1\n" }];
  expect(await archiveSize(entries, { format: "raft" })).toBeUndefined();
});

testWith("dpkg-deb")("an updated Debian package is still one", async () => {
  const control = "Package: a\nVersion: 1\nArchitecture: all\nMaintainer: none\nDescription: a\n";
  const cwd = scratch({ "tree/DEBIAN/control": control, "tree/file": "one" });
  run("dpkg-deb", ["-Zgzip", "--build", "tree", "a.deb"], { cwd });
  const before = fs.readFileSync(`${cwd}/a.deb`);
  await update(`${cwd}/a.deb`, { add: { _extra: "more" } });
  expect(fs.readFileSync(`${cwd}/a.deb`).subarray(0, before.length)).toEqual(before);
  expect(run("dpkg-deb", ["--contents", "a.deb"], { cwd }).text).toContain("./file");
});
