import fs from "node:fs";
import fc from "fast-check";
import { prose, run, scratch, testWith, texts, update } from "testkit";
import { expect } from "vitest";

const FILES = { a: prose(3000, 1), b: prose(3000, 2), c: prose(3000, 3), empty: "" };

function made(flags, files = FILES) {
  const cwd = scratch(files);
  run("7z", ["a", ...flags, "a.7z", ...Object.keys(files)], { cwd });
  return `${cwd}/a.7z`;
}

async function edited(file, options) {
  const warnings = [];
  await update(file, { ...options, onWarning: ({ message }) => warnings.push(message) });
  run("7z", ["t", "-ppw", file]);
  return warnings;
}

/** By 7-Zip's own listing, which gets no password. */
function methodsOf(file) {
  const found = run("7z", ["l", "-slt", "-ba", "-pnone", file]).text.matchAll(/^Path = (.*)$[\s\S]*?^Method = (.*)$/gm);
  return Object.fromEntries([...found].map(([, path, method]) => [path, method]));
}

for (const flags of [["-m0=PPMd"], ["-m0=BZip2"], ["-mf=BCJ2"], ["-mf=Delta:4", "-ppw"], ["-ms=off"]]) {
  testWith("7z")(`a block that does not change is copied: ${flags}`, async () => {
    const file = made(flags);
    const [before, methods] = [fs.readFileSync(file), methodsOf(file)];
    expect(
      await edited(file, { add: { new: prose(900) }, password: flags.includes("-ppw") ? "pw" : undefined }),
    ).toEqual([]);
    expect(fs.readFileSync(file).subarray(32, 200)).toEqual(before.subarray(32, 200));
    expect(methodsOf(file)).toMatchObject(methods);
    expect(Object.keys(await texts(file, { password: "pw" })).sort()).toEqual([...Object.keys(FILES), "new"]);
  });
}

testWith("7z")("names that were hidden stay hidden, and visible ones visible", async () => {
  const [hidden, visible] = [made(["-ppw", "-mhe"]), made(["-ppw"])];
  for (const file of [hidden, visible]) await edited(file, { add: { b: "new" }, password: "pw" });
  expect(() => methodsOf(hidden)).toThrow(/encrypted/);
  expect(methodsOf(visible)).toMatchObject({
    a: expect.stringContaining("7zAES"),
    b: expect.stringContaining("7zAES"),
  });
});

testWith("7z")("a block that changes keeps its method and its dictionary, or says so", async () => {
  const files = { ...FILES, filler: prose(200_000) };
  for (const flags of [["-md=64k"], ["-m0=LZMA", "-md=64k"], ["-mx0"]]) {
    const file = made(flags, files);
    const { a } = methodsOf(file);
    expect(await edited(file, { add: { b: "new" } })).toEqual([]);
    expect(methodsOf(file)).toMatchObject({ a, b: a });
  }
  expect(await edited(made(["-m0=PPMd"]), { exclude: "b" })).toEqual([expect.stringContaining("PPMd")]);
});

testWith("7z")("a large dictionary is kept", async () => {
  const file = made(["-mx1", "-md=16m"], { ...FILES, large: new Uint8Array(13e6) });
  await edited(file, { exclude: "large" });
  expect(methodsOf(file).a).toBe("LZMA2:24");
});

testWith("7z")("any choice of changes across blocks gives the right contents", async () => {
  const names = [..."abcdefg"];
  const files = Object.fromEntries(names.map((name) => [name, name === "d" ? "" : name.repeat(50)]));
  const original = fs.readFileSync(made(["-ms=3f"], files));
  const fate = fc.constantFrom("keep", "keep", "keep", "remove", "replace", "rename");
  const holds = async (fates) => {
    const fateOf = (name) => fates[names.indexOf(name)];
    const file = `${scratch({ "a.7z": original })}/a.7z`;
    const add = Object.fromEntries(names.filter((name) => fateOf(name) === "replace").map((name) => [name, "new"]));
    const renamed = (path) => (fateOf(path) === "rename" ? `${path}2` : path);
    await edited(file, {
      add,
      map: (entry) => fateOf(entry.path) !== "remove" && { ...entry, path: renamed(entry.path) },
    });
    const wanted = names
      .filter((name) => fateOf(name) !== "remove")
      .map((name) => [renamed(name), add[name] ?? files[name]]);
    expect(await texts(file)).toEqual(Object.fromEntries(wanted));
  };
  await fc.assert(fc.asyncProperty(fc.array(fate, { minLength: 7, maxLength: 7 }), holds), { numRuns: 25, seed: 1 });
});
