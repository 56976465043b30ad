import fs from "node:fs";
import { append, failureOf, noise, run, sameBytes, scratch, testWith, unpack, update } from "testkit";
import { expect } from "vitest";

const content = noise(70_000);
const test = testWith("split", "tar", "zip", "7z");

function made(script) {
  const cwd = scratch({ f: content, g: "other" });
  run("sh", ["-ec", script], { cwd });
  return cwd;
}

async function expectWhole(input, options) {
  const read = await unpack(input, options);
  expect(read.map(({ path }) => path)).toEqual(["f", "g"]);
  expect(sameBytes(read[0].content, content)).toBe(true);
}

for (const [first, script] of [
  ["a.zip.aa", "zip - f g | split -b 2k - a.zip."],
  ["a.tgz.part-aaa", "tar cz f g | split -a 3 -b 9k - a.tgz.part-"],
  ["a.tgz.000", "tar cz f g | split -d -a 3 -b 9k - a.tgz."],
  ["a.tgz.00", "tar cz f g | split -d -b 700 - a.tgz."],
  ["a.tgz.aa", "tar cz f g | split -b 100 - a.tgz."],
  // The second volume starts with the header of g.
  ["a.tar.aa", "tar c f g | split -b 70656 - a.tar."],
]) {
  test(`${first} brings the other volumes of: ${script}`, () => expectWhole(`${made(script)}/${first}`));
}

test("volumes that are listed are read once each", async () => {
  const cwd = made("zip - f g | split -b 40k --numeric-suffixes=1 -a 3 - a.zip.");
  const onWarning = (warning) => expect.unreachable(warning.message);
  await expectWhole([`${cwd}/a.zip.001`, `${cwd}/a.zip.002`], { onWarning });
});

test("a later volume is an error that names the first", async () => {
  const cwd = made("7z a -v20k a.7z f g; zip - f g | split -b 30k - a.zip.; tar cz f | split -d -a 3 -b 30k - a.tgz.");
  for (const [later, first] of Object.entries({
    "a.7z.002": "a.7z.001",
    "a.zip.ac": "a.zip.aa",
    "a.tgz.001": "a.tgz.000",
  })) {
    expect((await failureOf(unpack(`${cwd}/${later}`))).message).toContain(`starts with "${first}"`);
  }
});

test("whole archives that are merely numbered stay apart, with a warning", async () => {
  const cwd = made("zip - f >b.000; zip - g >b.001");
  for (const [name, path, code] of [
    ["b.000", "f", "not-joined"],
    ["b.001", "g", "later-volume"],
  ]) {
    const codes = [];
    expect(await unpack(`${cwd}/${name}`, { onWarning: (warning) => codes.push(warning.code) })).toMatchObject([
      { path },
    ]);
    expect(codes).toEqual([code]);
  }
});

test("a missing volume is an error, and volumes are not changed", async () => {
  const cwd = made("tar c f g | split -b 20k - a.tar.");
  const before = fs.readFileSync(`${cwd}/a.tar.aa`);
  expect((await failureOf(update(`${cwd}/a.tar.aa`, { exclude: "g" }))).message).toContain("volumes");
  expect((await failureOf(append(`${cwd}/a.tar.aa`, "g", { cwd }))).message).toContain("volumes");
  expect(fs.readFileSync(`${cwd}/a.tar.aa`).equals(before)).toBe(true);
  fs.rmSync(`${cwd}/a.tar.ac`);
  expect((await failureOf(unpack(`${cwd}/a.tar.aa`))).code).toBe("truncated");
});
