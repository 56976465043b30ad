import fc from "fast-check";
import { failureOf, flipped, inChunks, join, pack, run, scratch, snapshot, testWith, texts, unpack } from "testkit";
import { expect, test } from "vitest";

const FILES = {
  "a.o": "odd",
  "fifteen-chars.o": "even",
  "sixteen-chars.oo": "",
  "a name with spaces and é.txt": "long",
};
const entriesOf = (files) => Object.entries(files).map(([path, content]) => ({ path, content }));
const member = (name, content, fields = "0".padEnd(24) + "644".padEnd(8)) =>
  `${name.padEnd(16)}${fields}${String(content.length).padEnd(10)}\`\n${content}${content.length % 2 ? "\n" : ""}`;
const archive = (...members) => join("!<arch>\n", ...members);

testWith("ar", "bsdtar")("reads what GNU ar and bsdtar write", async () => {
  const cwd = scratch(FILES);
  run("ar", ["rc", "gnu.a", ...Object.keys(FILES)], { cwd });
  expect(await texts(`${cwd}/gnu.a`)).toEqual(FILES);
  const { stdout } = run("bsdtar", ["-cf", "-", "--format", "arbsd", ...Object.keys(FILES)], { cwd });
  expect(await texts(inChunks(stdout))).toEqual(FILES);
});

for (const format of ["ar", "ar-bsd"]) {
  testWith("ar", "bsdtar")(`GNU ar and bsdtar read ${format}`, async () => {
    const files = { ...FILES, "dir/nested.o": "deep" };
    const file = `${scratch({ "x.a": await pack([{ path: "dir/" }, ...entriesOf(files)], { format }) })}/x.a`;
    // bsdtar takes any name table for a file, unless it is asked for the others by name.
    for (const [tool, ...args] of [
      ["ar", "x", file],
      ["bsdtar", "-xf", file, ...Object.keys(files)],
    ]) {
      const cwd = scratch({ dir: null });
      run(tool, args, { cwd });
      expect(snapshot(cwd)).toEqual(snapshot(scratch(files)));
    }
  });

  test(`${format} keeps any name`, () => {
    const name = fc.string({ unit: fc.constantFrom(..."a1#/ \n\\é`", "#1", "\udcff"), minLength: 1, maxLength: 20 });
    const names = fc.array(name.filter((text) => !text.endsWith("/")));
    return fc.assert(
      fc.asyncProperty(names, async (paths) => {
        const all = [...paths, "#1", "#1/3", "/0", "ARFILENAMES"];
        const bytes = await pack(
          all.map((path) => ({ path, content: "x" })),
          { format },
        );
        expect((await unpack(bytes)).map(({ path }) => path)).toEqual(all);
      }),
    );
  });

  test(`${format} refuses an empty directory`, async () => {
    expect(await failureOf(pack([{ path: "void/" }], { format }))).toMatchObject({
      code: "unsupported",
      entry: "void",
    });
  });
}

testWith("ar")("explains a thin archive", async () => {
  const cwd = scratch({ a: "x" });
  run("ar", ["rcT", "thin.a", "a"], { cwd });
  expect((await failureOf(unpack(`${cwd}/thin.a`))).message).toMatch(/thin/);
});

test("reads the libraries of macOS and Windows", async () => {
  const apple = archive(member("#1/20", "__.SYMDEF SORTED\0\0\0\0index"), member("#1/8", "a.o\0\0\0\0\0code"));
  expect(await texts(apple)).toEqual({ "a.o": "code" });
  const indexes = [member("/", "\0\0\0\0"), member("/", "\x01\0\0\0"), member("/<ECSYMBOLS>/", "")];
  const windows = archive(...indexes, member("//", "first\0second.obj\0"), member("/6", "code", "-1".padEnd(32)));
  expect(await unpack(windows)).toMatchObject([{ path: "second.obj", size: 4, mode: undefined }]);
});

test("the last padding may be missing", async () => {
  expect(await texts(archive(member("a/", "odd")).subarray(0, -1))).toEqual({ a: "odd" });
});

test("with a symbol table every cut is an error, and no flipped byte crashes", async () => {
  const bytes = archive(member("/", "\0\0\0\x01\0\0\0\x8ef\0"), member("//", "abc/"), member("/0", "code"));
  expect(await texts(bytes)).toEqual({ abc: "code" });
  for (let at = 9; at < bytes.length; at++) {
    expect((await failureOf(unpack(bytes.subarray(0, at)))).code).toBe("truncated");
    await unpack(flipped(bytes, at, 1)).catch((error) => expect(error.name).toBe("ArchiveError"));
  }
});

test.each(["ar", "ar-bsd"])("%s says to run ranlib, if it holds object files", async (format) => {
  const warningsFor = async (files) => {
    const messages = [];
    await pack(entriesOf(files), { format, onWarning: ({ message }) => messages.push(message) });
    return messages;
  };
  for (const files of [{ "a.lo": "\x7fELF", "b.lo": "\x7fELF" }, { "coff.obj": "d" }]) {
    expect(await warningsFor(files)).toEqual([expect.stringContaining("ranlib")]);
  }
  expect(await warningsFor({ "debian-binary": "2.0\n" })).toEqual([]);
});
