// The worker's program exists only in a build, so these run dist/.
import fs from "node:fs";
import { createRequire } from "node:module";
import {
  attempt,
  failureOf,
  fromUnixTime,
  noise,
  pack,
  ROOT,
  run,
  sameBytes,
  scratch,
  snapshot,
  testWith,
  textOf,
  unpack,
} from "testkit";
import { describe, expect, onTestFinished, test, vi } from "vitest";

const load = createRequire(import.meta.url);
const sync = load(`${ROOT}/dist/cjs/sync.js`);
const library = load(`${ROOT}/dist/cjs/index.js`);
const { convertSync, createSync, extractSync, listSync, openFileSystemSync, packSync, unpackSync, updateSync } = sync;

const FILES = { "a.txt": "one", "d/b.bin": noise(200_000), "d/é": Buffer.from("a view of Node's pool") };
const textsOf = (files) => Object.fromEntries([...files].map(([path, bytes]) => [path, textOf(bytes)]));
const thrownBy = (call) => failureOf(Promise.resolve().then(call));

/** Runs an ES module that has `sync` and `fs`. */
const program = (code, cwd, flags = []) =>
  attempt(
    "node",
    [
      ...flags,
      "--input-type=module",
      "-e",
      `import fs from "node:fs"; import * as sync from "${ROOT}/dist/node/sync.js"; ${code}`,
    ],
    { cwd },
  );

test.each(["raft.gz", "tar.xz", "zip", "7z", "iso"])(
  "%s has the bytes and files that the asynchronous calls give",
  async (format) => {
    const options = { format, reproducible: true };
    const archive = packSync(FILES, options);
    expect(sameBytes(archive, await library.pack(FILES, options))).toBe(true);
    const [files, expected] = [unpackSync(archive), await library.unpack(archive)];
    expect([...files.keys()]).toEqual([...expected.keys()]);
    for (const [path, bytes] of files)
      expect([sameBytes(bytes, expected.get(path)), bytes.buffer.byteLength]).toEqual([true, bytes.length]);
  },
);

testWith("tar", "unzip")("a tree is packed, converted, updated and extracted", () => {
  const cwd = scratch({ "t/f": "hi", "t/g": "no", "t/link": { link: "f" } });
  expect(createSync(`${cwd}/a.tgz`, "t", { cwd, filter: (path) => path !== "t/g" }).entries).toBe(3);
  expect(run("tar", ["tf", "a.tgz"], { cwd }).text).toBe("t/\nt/f\nt/link\n");
  convertSync(`${cwd}/a.tgz`, new URL(`file://${cwd}/a.zip`), { onWarning() {} });
  updateSync(`${cwd}/a.zip`, { add: { "t/g": () => "no" } });
  expect(run("unzip", ["-p", "a.zip", "t/g"], { cwd }).text).toBe("no");
  extractSync(`${cwd}/a.zip`, `${cwd}/out`);
  expect(snapshot(`${cwd}/out/t`)).toEqual(snapshot(`${cwd}/t`));
  const memory = new sync.MemoryOutput();
  convertSync(`${cwd}/a.zip`, memory, { format: "tar", include: "t/f" });
  expect(run("tar", ["xO"], { input: memory.bytes() }).text).toBe("hi");
});

test("entries cross with all their fields, in both directions", async () => {
  const fields = { path: "f", mtime: fromUnixTime(1e9, 123_456_789), xattrs: new Map([["user.a", Uint8Array.of(7)]]) };
  const archive = packSync([{ ...fields, content: "x" }], { format: "pax" });
  expect(await unpack(archive)).toMatchObject([fields]);
  expect(listSync(archive, { map: (entry) => ({ ...entry }) })).toMatchObject([fields]);
  expect(listSync(archive)[0].mtime.extraNanoseconds).toBe(456_789);
});

test("an entry's content may be a getter of its class", () => {
  class Note {
    path = "a";
    get content() {
      return "text";
    }
  }
  expect(textsOf(unpackSync(packSync([new Note()], { format: "tar" })))).toEqual({ a: "text" });
});

test("a name that is not UTF-8 keeps its bytes, unless it is renamed", async () => {
  const archive = await pack([{ path: "caf\udce9", content: "x" }], { format: "zip" });
  const [entry] = listSync(archive, { onWarning() {} });
  const nameIn = (entries, map) => listSync(packSync(entries, { format: "tar", map, onWarning() {} }))[0].path;
  expect(nameIn([{ ...entry, content: "x" }], (one) => ({ ...one }))).toBe("caf\udce9");
  expect(nameIn([{ ...entry, path: "new", content: "x" }])).toBe("new");
  for (const map of [(one) => ({ ...one, path: "new" }), (one) => void Object.assign(one, { path: "new" })]) {
    const output = new sync.MemoryOutput();
    convertSync(archive, output, { format: "tar", map, onWarning() {} });
    expect(listSync(output.bytes())[0].path).toBe("new");
  }
});

test("generators are pulled in turn, may reuse a buffer, and serve once", async () => {
  const [buffer, events] = [new Uint8Array(1), []];
  function* chunks() {
    for (const byte of [65, 66]) yield buffer.fill(byte);
  }
  function* entries() {
    for (const path of ["a", "b"]) yield events.push(`made ${path}`) && { path, content: chunks() };
  }
  const generator = entries();
  const archive = packSync(generator, { format: "tar", map: ({ path }) => void events.push(`saw ${path}`) });
  expect(textsOf(unpackSync(archive))).toEqual({ a: "AB", b: "AB" });
  expect(events).toEqual(["made a", "saw a", "made b", "saw b"]);
  expect((await thrownBy(() => packSync(generator, { format: "tar" }))).message).toContain("used up");
});

describe("callbacks", () => {
  test("give a password, and may make calls of their own", () => {
    const inner = () => packSync({ a: "deep" }, { format: "zip", password: "pw" });
    const files = unpackSync(packSync({ "inner.zip": inner }, { format: "tar" }));
    const password = ({ attempt }) => (attempt === 1 ? "wrong" : "pw");
    expect(textsOf(unpackSync(files.get("inner.zip"), { password }))).toEqual({ a: "deep" });
  });

  test("fail the call with the very value that they throw, and leave no file", async () => {
    const [cwd, mine] = [scratch({ f: "x" }), new Error("mine")];
    const map = () => {
      throw mine;
    };
    expect((await thrownBy(() => createSync(`${cwd}/a.zip`, "f", { cwd, map }))).cause).toBe(mine);
    const stop = new AbortController();
    const options = { cwd, signal: stop.signal, onProgress: () => stop.abort(mine) };
    expect(await thrownBy(() => createSync(`${cwd}/a.zip`, "f", options))).toBe(mine);
    expect(fs.readdirSync(cwd)).toEqual(["f"]);
  });

  test("that end the process leave the old archive, and nothing beside it", () => {
    const cwd = scratch({ "a.tar": packSync({ a: "1" }, { format: "tar" }) });
    const before = snapshot(cwd);
    expect(program('sync.updateSync("a.tar", { add: { b: () => process.exit(3) } })', cwd).status).toBe(3);
    expect(snapshot(cwd)).toEqual(before);
  });
});

test.each([
  ["an async filter", () => packSync(FILES, { format: "tar", filter: async () => false })],
  ["a stream", () => packSync({ a: new Blob(["x"]).stream() }, { format: "tar" })],
  ["a Blob", () => unpackSync(new Blob(["x"]))],
  ["a buffer to fill", () => convertSync(packSync(FILES, { format: "tar" }), new Uint8Array(1e6), { format: "tar" })],
  ["a registry", () => packSync(FILES, { format: "tar", registry: library.registry })],
  ["a wrong option", () => packSync(FILES, { format: "tar", level: "9" })],
])("%s is refused", async (_, call) => {
  expect((await thrownBy(call)).code).toBe("usage");
});

test("errors are the library's, and warnings are shown at once", async () => {
  const error = await thrownBy(() => unpackSync(`${scratch()}/none.zip`));
  expect(error).toBeInstanceOf(library.ArchiveError);
  expect(error).toMatchObject({
    code: "io",
    cause: { code: "ENOENT" },
    stack: expect.stringContaining("sync.test.ts"),
  });
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  packSync(FILES, { format: "tar", ignore: "a.txt" });
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('"exclude"'));
});

test("a file system answers as node:fs does on the extracted tree", async () => {
  const cwd = scratch({ "t/d/f": "0123456789", "t/link": { link: "d/f" } });
  createSync(`${cwd}/a.tgz`, ".", { cwd: `${cwd}/t` });
  using archive = openFileSystemSync(`${cwd}/a.tgz`);
  const probe = async (system, root) => {
    const [fd, part] = [system.openSync(`${root}/link`), Buffer.alloc(6)];
    const counts = [
      system.readSync(fd, part, 1, 3, 5),
      system.readSync(fd, part, { offset: 4 }),
      system.fstatSync(fd).size,
    ];
    system.closeSync(fd);
    return [
      [
        counts,
        part,
        system.readFileSync(`${root}/link`),
        system.readFileSync(`${root}/d/f`, "hex"),
        system.readlinkSync(`${root}/link`),
      ],
      system
        .readdirSync(`${root}/`, { withFileTypes: true })
        .map((one) => [one.name, one.isDirectory(), one.isSymbolicLink()]),
      [
        system.statSync(`${root}/link`).isFile(),
        system.lstatSync(`${root}/link`).isFile(),
        system.statSync(`${root}/d/f`, { bigint: true }).size,
      ],
      [
        system.existsSync(`${root}/d`),
        system.existsSync(`${root}/x`),
        system.statSync(`${root}/x`, { throwIfNoEntry: false }),
      ],
      await Promise.all(
        ["x", "d", "d/f/x"].map(async (path) => (await thrownBy(() => system.readFileSync(`${root}/${path}`))).code),
      ),
    ];
  };
  expect(await probe(archive, "")).toEqual(await probe(fs, `${cwd}/t`));
  expect(archive.entries.map(({ path }) => path)).toEqual(listSync(`${cwd}/a.tgz`).map(({ path }) => path));
  expect(textsOf(unpackSync(packSync({ f: () => archive.readFileSync("link") }, { format: "zip" })))).toEqual({
    f: "0123456789",
  });
  archive.close();
  expect((await thrownBy(() => archive.readFileSync("link"))).code).toBe("state");
});

test("a program follows its working directory and umask, and ends by itself", () => {
  const cwd = scratch({ d: null });
  const code = `const archive = sync.packSync({ f: "x" }, { format: "raft" }); sync.extractSync(archive, "first");
    process.chdir("d"); process.umask(0o077); sync.extractSync(archive, "out"); sync.openFileSystemSync(archive);`;
  expect(program(code, cwd)).toMatchObject({ status: 0, stderr: "" });
  expect(fs.statSync(`${cwd}/d/out/f`).mode & 0o777).toBe(0o600);
});

test("a worker that runs out of memory is an error, and the next call has a new one", () => {
  const code = `const text = "x".repeat(3e6);
    try { sync.packSync(Array(60).fill({ path: "f", content: text }), { format: "tar" }); } catch (error) { console.log(error.message); }
    console.log(sync.packSync({}, { format: "zip" }).length);`;
  const { text } = program(code, scratch(), ["--max-old-space-size=100"]);
  expect(text).toMatch(/has ended: .*memory.*\n22\n$/);
});
