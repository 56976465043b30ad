import fs from "node:fs";
import { Readable, Writable } from "node:stream";
import { failureOf, gather, scratch, texts } from "testkit";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import * as raft from "../src/index.ts";

const TAR = { format: "tar" };
const archive = () => raft.pack({ a: "one" }, TAR);

async function onDisk() {
  const directory = scratch({ "tree/b": "two", "a.tar": await archive() });
  return { directory, file: `${directory}/a.tar`, cwd: `${directory}/tree` };
}

const CALLS = {
  openArchive: async (options) => (await raft.openArchive(await archive(), options)).close(),
  createArchive: async (options) => (await raft.createArchive(new raft.MemoryOutput(), { ...TAR, ...options })).close(),
  convert: async (options) => raft.convert(await archive(), new raft.MemoryOutput(), { ...TAR, ...options }),
  pack: (options) => raft.pack({}, { ...TAR, ...options }),
  unpack: async (options) => raft.unpack(await archive(), options),
  streamArchive: (options) => gather(raft.streamArchive({}, { ...TAR, ...options })),
  archiveSize: (options) => raft.archiveSize({}, { ...TAR, ...options }),
  extract: async (options) => raft.extract(await archive(), scratch(), options),
  create: async (options) =>
    raft.create(new raft.MemoryOutput(), ".", { ...TAR, cwd: (await onDisk()).cwd, ...options }),
  append: async (options) => onDisk().then(({ file, cwd }) => raft.append(file, "b", { cwd, ...options })),
  update: async (options) => raft.update((await onDisk()).file, options),
  diff: async (options) => raft.diff(await archive(), await archive(), options),
};

async function warningsOf(call, options) {
  const warnings = [];
  await call({ ...options, onWarning: ({ code, message }) => warnings.push(`${code}: ${message}`) });
  return warnings;
}

describe.each(Object.entries(CALLS))("%s", (name, call) => {
  test("warns of an option that it does not take", async () => {
    expect(await warningsOf(call, { limit: {}, other: undefined })).toEqual([
      `unknown-option: ${name}() has no option "limit", so it has no effect. Did you mean "limits"?`,
    ]);
  });

  test("rejects a value of the wrong type, and takes null as none", async () => {
    const message = `the option "threads" of ${name}() must be a number`;
    expect(await failureOf(call({ threads: "2" }))).toMatchObject({ code: "usage", message });
    expect(await warningsOf(call, { threads: null, signal: null, limits: null })).toEqual([]);
  });
});

test.each([
  ["create", { ignore: [".env"] }, "exclude"],
  ["create", { transform: () => true }, "map"],
  ["create", { filter: "gzip" }, "filters"],
  ["create", { folowLinks: true }, "followLinks"],
  ["extract", { strip: 1 }, "stripComponents"],
  ["extract", { format: "tar" }, "readAs"],
  ["update", { remove: ["a"] }, "exclude"],
])("%s with %j names %s", async (name, options, meant) => {
  expect(await warningsOf(CALLS[name], options)).toEqual([expect.stringContaining(`Did you mean "${meant}"?`)]);
});

test("the warning is shown with no onWarning, also for another call's option", async () => {
  const shown = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => shown.mockRestore());
  await CALLS.createArchive({ exclude: ".env" });
  expect(shown.mock.calls).toEqual([[expect.stringContaining('createArchive() has no option "exclude"')]]);
});

test.each([
  [{ exclude: /x/ }],
  [{ exclude: [() => true] }],
  [{ include: [null] }],
  [{ overwrite: "false" }],
  [{ encrypt: "secret" }],
  [{ encrypt: { password: 1234 } }],
  [{ reproducible: new Date("never") }],
  [{ engine: "fast" }],
  [{ signal: new AbortController() }],
])("%j is wrong usage, and both ends are let go", async (options) => {
  const [input, output] = [Readable.from([await archive()]), new Writable({ write: (_, __, done) => done() })];
  output.on("error", () => {});
  expect(await failureOf(raft.convert(input, output, { ...TAR, ...options }))).toMatchObject({ code: "usage" });
  expect([input.destroyed, output.destroyed]).toEqual([true, true]);
});

test("options that are no object are wrong usage", async () => {
  expect(await failureOf(raft.pack({}, "zip"))).toMatchObject({ message: "the options of pack() must be an object" });
});

test("addAll checks its own options", async () => {
  const out = await raft.createArchive(new raft.MemoryOutput(), TAR);
  expect(await failureOf(out.addAll({ a: "one" }, { exclude: /a/ }))).toMatchObject({ code: "usage" });
  await failureOf(out.close());
});

describe("a password", () => {
  test.each(["raft", "tar.gz", "cpio"])("is refused by %s before anything is written", async (ending) => {
    const { directory, cwd } = await onDisk();
    const error = await failureOf(raft.create(`${directory}/new.${ending}`, ".", { cwd, password: "secret" }));
    expect(error).toMatchObject({ code: "usage", message: expect.stringContaining("cannot be encrypted") });
    expect(fs.readdirSync(directory)).toEqual(["a.tar", "tree"]);
  });

  test.each([[{ password: "" }], [{ encrypt: true }]])("%j does not give plain text", async (options) => {
    expect(await failureOf(raft.pack({ a: "one" }, { format: "zip", ...options }))).toMatchObject({ code: "usage" });
  });

  test("is for reading in convert, which says so, unless it is told to encrypt", async () => {
    const locked = await raft.pack({ a: "one" }, { format: "zip", password: "old" });
    expect(await failureOf(texts(locked))).toMatchObject({ code: "password" });
    const [plain, relocked] = [new raft.MemoryOutput(), new raft.MemoryOutput()];
    const convert = (output) => (options) => raft.convert(locked, output, { format: "zip", ...options });
    expect(await warningsOf(convert(plain), { password: () => "old" })).toEqual([
      expect.stringMatching(/^not-encrypted/),
    ]);
    expect(await texts(plain.bytes())).toEqual({ a: "one" });
    expect(await warningsOf(convert(relocked), { password: "old", encrypt: { password: "new" } })).toEqual([]);
    expect(await failureOf(texts(relocked.bytes(), { password: "old" }))).toMatchObject({ code: "password" });
    expect(await texts(relocked.bytes(), { password: "new" })).toEqual({ a: "one" });
  });
});
