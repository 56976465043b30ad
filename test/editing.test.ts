// `update` on archives that other tools have made: what it does not touch keeps its bytes, and the tools still agree.
import fs from "node:fs";
import zlib from "node:zlib";
import fc from "fast-check";
import { failureOf, join, noise, pack, prose, registry, run, scratch, testWith, texts, unpack, update } from "testkit";
import { expect, test } from "vitest";
import { changedMembers, membersOf } from "./support/members.ts";

const LONG = "a-name-that-is-too-long-for-a-header-".repeat(4);
const TREE = { first: "one", gone: "two", odd: "three", [LONG]: prose(3001), é: noise(700), empty: "" };
const NAMES = Object.keys(TREE).join(" ");
const sh = (script, cwd) => run("sh", ["-ec", script], { cwd }).text;
const read = (cwd, name = "A") => fs.readFileSync(`${cwd}/${name}`);

async function edited(cwd, options, name = "A") {
  const [before, warnings] = [read(cwd, name), []];
  await update(`${cwd}/${name}`, { ...options, onWarning: ({ message }) => warnings.push(message) });
  return { before, after: read(cwd, name), warnings };
}

const python = (code) => `python3 -c 'import sys, tarfile, zipfile\n${code}' ${NAMES}`;
const cpio = (variant) => `printf '%s\\n' ${NAMES} | cpio -o -H ${variant} >A`;
const UNZIP = "unzip -q ../A && 7z t ../A && bsdtar -tf - <../A";
const UNTAR = "tar -xf ../A && bsdtar -tf ../A";
const UNCPIO = "cpio -i <../A 2>../said && ! grep -v block ../said";

for (const [tool, format, make, extract] of [
  ["zip", "zip", `zip -q - ${NAMES} >A`, UNZIP],
  ["zip", "zip", `zip -q - ${NAMES} | cat >A`, UNZIP],
  ["zip", "zip", `zip -q -fz a.zip ${NAMES} && mv a.zip A`, UNZIP],
  ["7z", "zip", `7z a -mtc a.zip ${NAMES} && mv a.zip A`, UNZIP],
  ["jar", "zip", `jar -cMf a.jar ${NAMES} && mv a.jar A`, "jar -x <../A"],
  ["python3", "zip", python('with zipfile.ZipFile("A", "w", 8) as z: [z.write(n) for n in sys.argv[1:]]'), UNZIP],
  ["python3", "tar", python('with tarfile.open("A", "w") as t: [t.add(n) for n in sys.argv[1:]]'), UNTAR],
  ["tar", "tar", `tar -cf A -V label ${NAMES}`, UNTAR],
  ["tar", "tar", `tar -cf A -H posix ${NAMES}`, UNTAR],
  ["git", "tar", `git init -q && git add . && git archive $(git write-tree) >A`, UNTAR],
  ...["newc", "crc", "odc", "bin"].map((variant) => ["cpio", "cpio", cpio(variant), UNCPIO]),
  ["ar", "ar", `ar rcU A ${NAMES}`, "ar x ../A"],
  ["bsdtar", "ar", `bsdtar -cf A --format arbsd ${NAMES}`, "bsdtar -xf ../A"],
]) {
  testWith(
    tool,
    "bsdtar",
    "unzip",
    "7z",
  )(`only what is named changes: ${make.replaceAll(NAMES, "...")}`, async () => {
    const cwd = scratch(TREE);
    sh(make, cwd);
    const add = { first: "a longer one", [`${LONG}2`]: "new" };
    const { before, after, warnings } = await edited(cwd, { add, exclude: "gone" });
    expect([changedMembers(format, before, after).sort(), warnings]).toEqual([["first", "gone"], []]);
    sh(`mkdir out && cd out && ${extract}`, cwd);
    const { gone, ...kept } = TREE;
    const found = fs.readdirSync(`${cwd}/out`).map((name) => [name, read(cwd, `out/${name}`)]);
    expect(Object.fromEntries(found)).toEqual(
      Object.fromEntries(Object.entries({ ...kept, ...add }).map(([name, content]) => [name, Buffer.from(content)])),
    );
    expect((await edited(cwd, { map: () => {} })).after.equals(after)).toBe(true);
  });
}

testWith("git", "tar")("git's commit id stays, also behind a filter", async () => {
  const cwd = scratch({ file: prose(2000) });
  const commit = "git -c user.name=n -c user.email=n@example.com commit -qm one";
  const id = sh(`git init -q && git add . && ${commit} && git archive --format=tgz HEAD >A && git rev-parse HEAD`, cwd);
  const { before, after } = await edited(cwd, { add: { new: "x" } });
  expect(changedMembers("tar", zlib.gunzipSync(before), zlib.gunzipSync(after))).toEqual([]);
  await edited(cwd, { exclude: ["file", "new"] });
  await edited(cwd, { add: { last: "x" } });
  expect(sh("gzip -d <A >plain && git get-tar-commit-id <plain && tar -tf A", cwd)).toBe(`${id}last\n`);
});

testWith("python3", "tar")("global records hold for the old members and not for a new one", async () => {
  const cwd = scratch({ old: "x" });
  const globals = '{"uid": "77", "uname": "all", "mtime": "86400"}';
  const make = `with tarfile.open("A", "w", pax_headers=${globals}) as t: t.addfile(tarfile.TarInfo("old"))`;
  sh(python(make), cwd);
  await edited(cwd, { add: [{ path: "new", uid: 5, uname: "own", mtime: new Date(1e12) }] });
  expect(sh("tar --utc -tvf A", cwd)).toMatch(/all\/.* 1970-01-02 .*old\n.*own\/.* 2001-09-09 .*new\n/);
  expect((await unpack(`${cwd}/A`)).map(({ uid }) => uid)).toEqual([77, 5]);
});

testWith("tar")("incremental directories and sparse files stay", async () => {
  const cwd = scratch({ "d/a": "one", "d/b": "two" });
  sh("truncate -s 1M d/holes && echo end >>d/holes && tar -cSf A -g list d", cwd);
  const { before, after } = await edited(cwd, { add: { "d/a": "new" } });
  expect(changedMembers("tar", before, after)).toEqual(["d/a"]);
});

test("what follows a tar stays behind it", async () => {
  const second = await pack([{ path: "b", content: "two" }], { format: "tgz" });
  const cwd = scratch({ A: join(await pack([{ path: "a", content: "one" }], { format: "tar" }), second) });
  const { after, warnings } = await edited(cwd, { add: { c: "three" } });
  expect([after.subarray(-second.length).equals(second), warnings]).toEqual([true, []]);
  expect(await texts(after)).toEqual({ a: "one", c: "three" });
});

testWith("cpio")("joined cpio archives stay apart, each in whole blocks", async () => {
  const cwd = scratch({ a: "one", b: "two" });
  sh("for name in a b; do echo $name | cpio -o -H newc; done >A", cwd);
  await edited(cwd, { add: { a: prose(600), c: "three" } });
  expect(sh("(cpio -t; echo and; cpio -t) <A", cwd)).toBe("a\nand\nb\nc\n");
});

for (const [tool, format, make, extract] of [
  ["tar", "tar", "tar -cf A $NAMES", "tar -xf"],
  ["tar", undefined, "tar -czf A $NAMES", "tar -xf"],
  ...["newc", "crc", "odc"].map((kind) => ["cpio", "cpio", `ls -U $NAMES | cpio -o -H ${kind} >A`, "cpio -i -F"]),
]) {
  testWith(tool)(`every name of a file keeps its content, whatever happens to the others: ${make}`, async () => {
    const names = ["a", "b", "c", "d"];
    const source = scratch({ a: "shared", d: "alone" });
    sh(`ln a b && ln a c && NAMES='${names.join(" ")}' && ${make}`, source);
    const fates = fc.constantFrom("keep", "keep", "remove", "replace", "rename", "chmod");
    const holds = async (chosen) => {
      const fateOf = (path) => chosen[names.indexOf(path)];
      const cwd = scratch({ A: read(source) });
      const add = Object.fromEntries(names.filter((name) => fateOf(name) === "replace").map((name) => [name, name]));
      const map = (entry) => {
        if (fateOf(entry.path) === "chmod") entry.mode = 0o600;
        if (fateOf(entry.path) === "rename") entry.path += "2";
        return fateOf(entry.path) !== "remove";
      };
      const { before, after } = await edited(cwd, { add, map });
      expect(sh(`mkdir out && cd out && ${extract} ../A 2>&1 | grep -v block || :; grep -r "" . | sort`, cwd)).toBe(
        names
          .filter((name) => fateOf(name) !== "remove")
          .map(
            (name) =>
              `./${name}${fateOf(name) === "rename" ? 2 : ""}:${add[name] ?? (name === "d" ? "alone" : "shared")}\n`,
          )
          .join(""),
      );
      const linked = names.slice(0, 3).filter((name) => fateOf(name) === "keep");
      for (const name of linked) expect(fs.statSync(`${cwd}/out/${name}`).nlink).toBeGreaterThanOrEqual(linked.length);
      if (!format || chosen.slice(0, 3).some((fate) => fate !== "keep")) return;
      expect(changedMembers(format, before, after)).toEqual(chosen[3] === "keep" ? [] : ["d"]);
    };
    const examples = [
      [["keep", "keep", "keep", "replace"]],
      [["keep", "keep", "remove", "keep"]],
      [["remove", "keep", "keep", "keep"]],
    ];
    await fc.assert(fc.asyncProperty(fc.tuple(fates, fates, fates, fates), holds), { numRuns: 25, seed: 1, examples });
  });
}

testWith("bsdtar")("new cpio members are no hard links to old ones", async () => {
  const pair = (name) => [
    { path: name, content: name },
    { path: `${name}2`, type: "hardlink", linkTarget: name },
  ];
  const cwd = scratch({ A: await pack(pair("old"), { format: "cpio" }) });
  await edited(cwd, { add: pair("new") });
  expect(membersOf("cpio", read(cwd)).map(({ bytes }) => Number(bytes.toString("latin1", 6, 14)))).toEqual([
    1, 1, 2, 2, 0,
  ]);
  expect(sh("bsdtar -xf A && cat old old2 new new2", cwd)).toBe("oldoldnewnew");
});

testWith(
  "gcc",
  "ar",
  "nm",
)("a library still links, until a new object needs its index made again", async () => {
  const sources = { "a.c": "int a() { return 1; }", "the-second-object.c": "int b() { return 2; }" };
  const cwd = scratch({ ...sources, "main.c": "int b(); int main() { return b() - 2; }" });
  sh("gcc -c a.c the-*.c && ar rcs A a.o the-*.o", cwd);
  expect((await edited(cwd, { exclude: "a.o", add: { [LONG]: "notes" } })).warnings).toEqual([]);
  expect(sh("gcc main.c A && ./a.out && nm -s A 2>&1 | grep ' in '", cwd)).toBe("b in the-second-object.o\n");
  const { warnings } = await edited(cwd, { add: { "a.o": read(cwd, "a.o") } });
  expect([warnings, sh("nm -s A 2>&1 | grep -c ' in ' || :", cwd)]).toEqual([
    [expect.stringContaining("ranlib")],
    "0\n",
  ]);
});

test.each(["pax", "raft", "zip", "cpio", "ar"])("a date that map changes in place is written to %s", async (format) => {
  const cwd = scratch({ A: await pack([{ path: "a", mtime: new Date(1e12) }], { format, metadata: "all" }) });
  const { after } = await edited(cwd, { map: ({ mtime }) => void mtime.setTime(2e12) });
  expect((await unpack(after))[0].mtime.getTime()).toBe(2e12);
});

test.each(["tar", "raft", "cpio", "ar", "zip"])("a cut %s is not updated", async (format) => {
  const bytes = await pack([{ path: "a", content: noise(9000) }], { format });
  for (const length of [20, 600, 8000]) {
    const cwd = scratch({ A: bytes.subarray(0, length) });
    expect((await failureOf(edited(cwd, { add: { b: "" } }))).code).toMatch(/truncated|unrecognised/);
    expect(read(cwd).length).toBe(length);
  }
});

test.each(["tar.gz", "raft.gz"])("headers that straddle the chunks of %s are copied whole", async (format) => {
  const entries = Array.from({ length: 3000 }, (_, i) => ({
    path: `${LONG}/${i}`,
    mode: 0o755,
    content: prose(i % 900),
  }));
  const cwd = scratch({ A: await pack(entries, { format, level: 1, reproducible: true }) });
  const { after } = await edited(cwd, { exclude: "1500" });
  const wanted = await pack(entries.toSpliced(1500, 1), { format: format.slice(0, -3), reproducible: true });
  expect(zlib.gunzipSync(after).equals(wanted)).toBe(true);
});

test("a format that is wrapped sees every entry, and says what a later one needs", async () => {
  const tar = registry.formats.find(({ name }) => name === "tar");
  const shouting = async function* (...args) {
    for await (const item of (await tar.loadReader())(...args)) yield { ...item, content: () => [join("X")] };
  };
  const formats = registry.formats.map((one) => (one === tar ? { ...tar, loadReader: async () => shouting } : one));
  const entries = [
    { path: "a", content: "x" },
    { path: "b", content: "x", mtime: new Date(1500) },
  ];
  const cwd = scratch({ A: await pack(entries, { format: "pax" }) });
  const { after } = await edited(cwd, { registry: { ...registry, formats } });
  expect([await texts(after), (await unpack(after))[1].mtime.getTime()]).toEqual([{ a: "X", b: "X" }, 1500]);
});
