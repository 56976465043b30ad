import fs from "node:fs";
import zlib from "node:zlib";
import {
  ArchiveError,
  convert,
  failureOf,
  flipped,
  join,
  MemoryOutput,
  noise,
  prose,
  run,
  sameBytes,
  scratch,
  testWith,
  textOf,
  texts,
  unpack,
  update,
} from "testkit";
import { expect, test } from "vitest";
import { changedMembers, membersOf } from "../../../test/support/members.ts";
import { parseCentralHeader } from "../src/reading/header.ts";
import { movedCentralHeader } from "../src/writing/records/moved.ts";
import { buildZip, centralHeader, field, member, u32, u64 } from "./build.ts";

/** No engine of ours makes these bytes, so finding them shows that they were copied. */
function oddlyDeflated(name, content = prose(300, name.charCodeAt(0))) {
  return { name, content, method: 8, data: zlib.deflateRawSync(content, { strategy: zlib.constants.Z_HUFFMAN_ONLY }) };
}

// Enough of them for the reader to start working ahead.
const MEMBERS = [..."zyxabc"].map((name) => oddlyDeflated(name));
const STORED = { name: "stored", content: prose(500), comment: "as it is" };
const includes = (bytes, part) => Buffer.from(bytes).includes(part);

async function edited(bytes, options = {}, name = "a.zip") {
  const file = `${scratch({ [name]: bytes })}/${name}`;
  const warnings = [];
  await update(file, { ...options, onWarning: ({ message }) => warnings.push(message) });
  return { file, bytes: fs.readFileSync(file), warnings };
}

test("unchanged members are copied, and order, methods and comments are kept", async () => {
  const large = oddlyDeflated("large", Buffer.alloc(4.5 * 2 ** 20, "ab"));
  const original = buildZip([STORED, ...MEMBERS, large], { comment: "the zip's" });
  const map = (entry) => (entry.path === "b" ? { ...entry, path: "renamed" } : undefined);
  const { bytes, warnings } = await edited(original, { add: { x: "new ".repeat(40), last: "!" }, exclude: ["y"], map });
  const read = await unpack(bytes);
  expect(read.map(({ path }) => path).join(" ")).toBe("stored z x a renamed c large last");
  expect(read[0]).toMatchObject({ compression: "stored", comment: "as it is", content: STORED.content });
  expect([...MEMBERS, large].filter(({ data }) => includes(bytes, data)).map(({ name }) => name)).toEqual([
    "z",
    "a",
    "b",
    "c",
    "large",
  ]);
  expect([textOf(bytes.subarray(-9)), warnings]).toEqual(["the zip's", []]);
});

test("a level compresses again, but not what was stored", async () => {
  const { bytes } = await edited(buildZip([STORED, ...MEMBERS]), { level: 9 });
  expect(MEMBERS.some(({ data }) => includes(bytes, data))).toBe(false);
  expect((await unpack(bytes)).map(({ compression }) => compression)).toEqual([
    "stored",
    ...MEMBERS.map(() => "deflate"),
  ]);
});

test("a changed compression is honoured", async () => {
  const map = (entry) => ({ ...entry, compression: entry.compression === "stored" ? "deflate" : "stored" });
  const { bytes } = await edited(buildZip([STORED, ...MEMBERS]), { map });
  expect(await unpack(bytes)).toMatchObject(
    [STORED, ...MEMBERS].map(({ content, method }) => ({ content, compression: method ? "stored" : "deflate" })),
  );
});

test("damage is never copied", async () => {
  const original = buildZip([...MEMBERS, STORED]);
  const wanted = join(...[...MEMBERS, STORED].map(({ content }) => content));
  let failures = 0;
  for (let offset = 0; offset < original.length; offset += 23) {
    const output = new MemoryOutput();
    const outcome = await convert(flipped(original, offset, 4), output, { format: "zip" }).catch((error) => error);
    if (outcome instanceof ArchiveError) failures++;
    else
      expect(
        sameBytes(join(...(await unpack(output.bytes())).map(({ content }) => content)), wanted),
        `${offset}`,
      ).toBe(true);
  }
  expect(failures).toBeGreaterThan(50);
});

test("the limits count what copied data stands for", async () => {
  const bomb = buildZip([oddlyDeflated("a", new Uint8Array(100_000))]);
  expect((await failureOf(edited(bomb, { limits: { totalSize: 50_000 } }))).code).toBe("limit");
});

testWith("7z")("methods that we cannot write are kept", async () => {
  const cwd = scratch({ BZip2: prose(2000), LZMA: prose(2000), PPMd: prose(2000) });
  run("sh", ["-ec", "for m in BZip2 LZMA PPMd; do 7z a -mm=$m a.zip $m; done"], { cwd });
  await update(`${cwd}/a.zip`, { add: { new: "x" } });
  run("7z", ["t", "a.zip"], { cwd });
  expect((await unpack(`${cwd}/a.zip`)).map(({ compression }) => compression)).toEqual([
    "bzip2",
    "lzma",
    "ppmd",
    "stored",
  ]);
});

test("names in an unknown code page keep their bytes", async () => {
  const { bytes } = await edited(buildZip([{ name: join("\x93\xfa/\x95\\") }]), { add: { é: "" } });
  expect((await unpack(bytes, { encoding: "shift_jis" })).map(({ path }) => path)).toEqual(["日/表", "é"]);
});

testWith("unzip")("a launch script stays in front, also of an empty zip", async () => {
  const script = "#!/bin/sh\nexit\n";
  for (const members of [MEMBERS, []]) {
    const { file, bytes, warnings } = await edited(join(script, buildZip(members)), { add: { new: "x" } });
    expect([textOf(bytes.subarray(0, script.length + 2)), warnings]).toEqual([`${script}PK`, []]);
    run("unzip", ["-tq", file]);
  }
});

test("a program stays in front of an edit, but not of a conversion to .zip", async () => {
  const program = join("MZ", noise(300));
  const { file, bytes } = await edited(join(program, buildZip(MEMBERS)), {}, "setup.exe");
  expect(join(bytes.subarray(0, program.length))).toEqual(program);
  const warnings = [];
  await convert(file, `${file}.zip`, { onWarning: ({ message }) => warnings.push(message) });
  expect([textOf(fs.readFileSync(`${file}.zip`).subarray(0, 2)), warnings]).toEqual([
    "PK",
    [expect.stringContaining("program")],
  ]);
});

test.each([
  ["signing block", () => buildZip(MEMBERS, { gap: textOf(join(u64(24), u64(24), "APK Sig Block 42")) })],
  ["extension's signature", () => join("Cr24", u32(3), u32(4), "sign", buildZip(MEMBERS))],
  ["comment", () => buildZip(MEMBERS, { comment: "PK\x05\x06" })],
  ["sign it again", () => buildZip([...MEMBERS, { name: "META-INF/KEY.SF" }])],
])("what an edit spoils is reported: %s", async (words, make) => {
  const { bytes, warnings } = await edited(make(), { add: { new: "x" } });
  expect(warnings.at(-1)).toContain(words);
  expect((await unpack(bytes)).at(-1).path).toBe("new");
});

testWith("zip", "unzip")("in a zip that is partly encrypted, each member stays as it was", async () => {
  const cwd = scratch({ open: "open", secret: "secret", moved: "moved" });
  run("sh", ["-ec", "zip a.zip open moved && zip -P pw a.zip secret"], { cwd });
  const original = fs.readFileSync(`${cwd}/a.zip`);
  const lockedIn = ({ file }) => run("zipinfo", [file]).text.match(/(?<= [TB][xX] .* )\S+$/gm);
  const map = (entry) => ({ ...entry, path: entry.path.replace("moved", "renamed") });
  for (const level of [undefined, 9]) {
    const result = await edited(original, { add: { new: "new" }, map, level, password: "pw" });
    expect([lockedIn(result), result.warnings]).toEqual([["secret", "new"], []]);
    expect(run("unzip", ["-P", "pw", "-p", result.file]).text).toBe("openmovedsecretnew");
  }
  const without = await edited(original, { add: { new: "new" } });
  expect([lockedIn(without), without.warnings]).toEqual([["secret"], [expect.stringContaining("not encrypted")]]);
  expect((await failureOf(edited(original, { add: { secret: "leak" } }))).code).toBe("password");
  expect(lockedIn(await edited(original, { password: "pw", encrypt: true }))).toHaveLength(3);
  expect(lockedIn(await edited(original, { password: "pw", encrypt: false }))).toBe(null);
});

testWith("python3", "unzip")("stored members stay aligned, and new ones are", async () => {
  // As zipalign pads: with zeros, and libraries to a page.
  const make = `import zipfile
with zipfile.ZipFile("a.zip", "w") as z:
  for name in ["a", "bb", "classes.dex", "lib/x.so", "resources.arsc", "z"]:
    info, unit = zipfile.ZipInfo(name), 4096 if ".so" in name else 4
    if ".dex" in name: info.compress_type = 8
    else: info.extra = bytes(-(z.fp.tell() + 30 + len(name)) % unit)
    z.writestr(info, name * 9)`;
  const cwd = scratch();
  run("python3", ["-c", make], { cwd });
  const original = fs.readFileSync(`${cwd}/a.zip`);
  for (const options of [
    { exclude: "a" },
    { add: { bb: "x", "lib/new.so": noise(3e6), odd: "!" } },
    { add: { "classes.dex": prose(77) } },
  ]) {
    const { file, bytes } = await edited(original, options);
    const stored = membersOf("zip", bytes).filter(({ isStored }) => isStored);
    expect(stored.filter(({ name, dataStart }) => dataStart % (name.endsWith(".so") ? 4096 : 4))).toEqual([]);
    expect(stored.length).toBeGreaterThan(3);
    run("unzip", ["-tq", file]);
    expect(await texts(bytes, { stream: true })).toEqual(await texts(bytes));
  }
  expect(changedMembers("zip", original, (await edited(original, { exclude: "z" })).bytes)).toEqual(["z"]);
});

test("a central header that moves past 4 GiB gets a Zip64 offset, and keeps the rest", () => {
  const own = field(0xcafe, "x");
  const plain = member({ name: "a", content: "abc", comment: "note", extra: own });
  const wide = { ...plain, size: 2 ** 32 - 1, extra: join(own, field(1, u64(2 ** 33))) };
  for (const entry of [plain, wide]) {
    const before = parseCentralHeader(centralHeader(entry, 7));
    const far = movedCentralHeader(centralHeader(entry, 7), 2 ** 32 + 5);
    for (const [record, offset] of [
      [far, 2 ** 32 + 5],
      [movedCentralHeader(far, 9), 9],
    ]) {
      expect(parseCentralHeader(record)).toEqual({
        ...before,
        offset,
        fields: expect.arrayContaining([before.fields[0]]),
      });
    }
  }
});

test("data after the end stays there", async () => {
  const { bytes, warnings } = await edited(join(buildZip(MEMBERS), "more data"), { add: { new: "x" } });
  expect([textOf(bytes.subarray(-9)), warnings]).toEqual(["more data", []]);
  expect((await unpack(bytes)).at(-1).path).toBe("new");
});

test("a copied member keeps its DOS time, and gets no field that ties it to this zone", async () => {
  const old = Buffer.from(buildZip([STORED]));
  // 1980-02-01 02:30:62, which no Date gives back.
  const clock = 0x0041_13df;
  old.writeUInt32LE(clock, old.indexOf("PK\x01\x02") + 12);
  const rewritten = async (options) => {
    const output = new MemoryOutput();
    await convert(old, output, { format: "zip", ...options });
    const header = Buffer.from(output.bytes());
    return { clock: header.readUInt32LE(10), fields: header.readUInt16LE(28) };
  };
  expect(await rewritten()).toEqual({ clock, fields: 0 });
  for (const options of [{ reproducible: true }, { map: (entry) => ({ ...entry, mtime: new Date(1e12) }) }]) {
    expect(await rewritten(options)).toEqual({ clock: expect.toSatisfy((value) => value !== clock), fields: 9 });
  }
});
