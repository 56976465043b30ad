import fs from "node:fs";
import {
  bytesOf,
  extract,
  failureOf,
  flipped,
  inChunks,
  join,
  noise,
  openArchive,
  prose,
  run,
  sameBytes,
  scratch,
  snapshot,
  testWith,
  texts,
  unpack,
} from "testkit";
import { describe, expect } from "vitest";
import { metered, outcomes, sevenZip, split } from "./support.ts";

const test7z = testWith("7z");

// Noise has the opcodes of every processor. BCJ2 moves only near targets, so some calls and jumps are spelt out.
const branches = Array.from({ length: 900 }, (_, i) => `${["\xe8", "\xe9", "\x0f\x84"][i % 3]}${"abc"[i % 2]}\0\0\0.`);
const FILES = { a: prose(3000), "b/code": join(noise(4001), ...branches, "\xe8"), "b/empty": "", c: "end" };
const LARGE_FILES = Object.fromEntries([1, 2, 3, 4].map((seed) => [`f${seed}`, noise(150_000, seed)]));

async function expectFiles(archive, files, options) {
  const entries = (await unpack(archive, options)).filter(({ type }) => type === "file");
  expect(entries.map(({ path }) => path).sort()).toEqual(Object.keys(files).sort());
  for (const { path, content } of entries) expect(sameBytes(content, join(files[path])), path).toBe(true);
}

describe("what 7-Zip writes", () => {
  for (const method of ["Copy", "LZMA", "LZMA:eos", "LZMA2", "PPMd", "BZip2", "Deflate", "Deflate64"]) {
    test7z(`${method}, solid or not, with or without a password`, async () => {
      for (const switches of [["-ms=on"], ["-ms=off", "-mhc=off"], ["-ms=2f", "-pü€😀", "-mhe"]]) {
        await expectFiles(sevenZip(FILES, `-m0=${method}`, ...switches), FILES, { password: "ü€😀" });
      }
    });
  }

  for (const filter of ["BCJ", "BCJ2", "ARM", "ARMT", "PPC", "SPARC", "IA64", "Delta:3", "Swap2", "Swap4"]) {
    test7z(`the ${filter} filter`, () => expectFiles(sevenZip(FILES, `-m0=${filter}`, "-m1=LZMA"), FILES));
  }

  test7z("the filters of newer versions", async ({ skip }) => {
    if (!run("7z", ["i"]).text.includes("RISCV")) skip();
    for (const filter of ["ARM64", "RISCV"]) await expectFiles(sevenZip(FILES, `-mf=${filter}`), FILES);
  });

  test7z("long chains, and BCJ2 with each of its streams encrypted", async () => {
    const chain = ["-m0=Delta:2", "-m1=BCJ", "-m2=ARM", "-m3=Deflate", "-m4=BZip2", "-m5=PPMd"];
    await expectFiles(sevenZip(FILES, ...chain), FILES);
    const large = { code: join(...Array(30).fill(FILES["b/code"])) };
    await expectFiles(sevenZip(large, "-mf=BCJ2", "-mx1", "-px"), large, { password: "x" });
  });

  test7z("modes, times, links and names that are not UTF-8", async () => {
    const root = scratch({
      "bin/run": "x",
      "back\\slash": "y",
      "\uef80😀": "z",
      hollow: null,
      link: { link: "bin/run" },
    });
    fs.chmodSync(`${root}/bin/run`, 0o750);
    if (run("7z", ["i"]).text.includes("RISCV")) fs.writeFileSync(Buffer.from(`${root}/caf\xe9`, "latin1"), "");
    const work = scratch();
    run("7z", ["a", "-snl", `${work}/a.7z`, "."], { cwd: root });
    await extract(`${work}/a.7z`, `${work}/out`);
    expect(snapshot(`${work}/out`, ["mode"])).toEqual(snapshot(root, ["mode"]));
    const entry = (await unpack(`${work}/a.7z`)).find(({ path }) => path === "bin/run");
    expect(Math.abs(entry.mtime - fs.statSync(`${root}/bin/run`).mtimeMs)).toBeLessThan(1000);
  });

  test7z("content from a pipe is a file named after the archive", async () => {
    const cwd = scratch();
    run("7z", ["a", "-si", "notes.txt.7z"], { cwd, input: "piped" });
    expect(await texts(`${cwd}/notes.txt.7z`)).toEqual({ "notes.txt": "piped" });
  });

  test7z("a self-extractor is read from a file and from a stream", async () => {
    const program = join("MZ", noise(300_000), "7z\xbc\xaf\x27\x1c", noise(999), sevenZip(FILES), "signature");
    await expectFiles(program, FILES);
    await expectFiles(inChunks(program, [4097]), FILES);
    expect((await failureOf(unpack(program.subarray(0, -50)))).code).toBe("truncated");
  });

  test7z("volumes are joined, and a missing or short one is named", async () => {
    const work = scratch();
    run("7z", ["a", "-mx0", "-v4000b", `${work}/a.7z`, "."], { cwd: scratch(FILES) });
    await expectFiles(`${work}/a.7z.001`, FILES);
    fs.truncateSync(`${work}/a.7z.003`, 50);
    expect((await failureOf(unpack(`${work}/a.7z.001`))).message).toMatch('"a.7z.003" is shorter');
    fs.rmSync(`${work}/a.7z.002`);
    expect((await failureOf(unpack(`${work}/a.7z.001`))).message).toMatch('"a.7z.002" is missing');
  });
});

testWith("bsdtar")("what bsdtar writes, in each of its methods", async () => {
  const cwd = scratch(FILES);
  for (const method of ["store", "deflate", "bzip2", "lzma1", "lzma2", "ppmd"]) {
    const file = `${scratch()}/a.7z`;
    run("bsdtar", ["-cf", file, "--format", "7zip", "--options", `compression=${method}`, "a", "b", "c"], { cwd });
    await expectFiles(file, FILES);
  }
});

describe("a solid block", () => {
  test7z("is not read for a listing, and is read once for all its files", async () => {
    const archive = sevenZip(LARGE_FILES, "-mx1", "-ms=on");
    const listed = metered(archive);
    for await (const entry of await openArchive(listed)) expect(entry.size).toBe(150_000);
    expect(listed.total).toBeLessThan(50_000);
    const read = metered(archive);
    await expectFiles(read, LARGE_FILES);
    expect(read.total).toBeLessThan(archive.length + 50_000);
  });

  test7z("gives its files in any order, at once and again", async () => {
    const archive = await openArchive(sevenZip(LARGE_FILES, "-mx1", "-ms=on"));
    const matches = async (name) => sameBytes(await (await archive.get(name)).bytes(), LARGE_FILES[name]);
    for (const name of ["f3", "f1", "f1", "f4"]) expect(await matches(name)).toBe(true);
    expect(await Promise.all(["f2", "f4", "f2"].map(matches))).toEqual([true, true, true]);
    await archive.close();
  });

  test7z("carries on after a file that was left half read", async () => {
    for await (const entry of await openArchive(sevenZip(LARGE_FILES, "-mx1", "-ms=on"))) {
      if (entry.path === "f4") expect(sameBytes(await entry.bytes(), LARGE_FILES.f4)).toBe(true);
      else for await (const _ of entry) break;
    }
    expect.assertions(1);
  });

  test7z("with a fault fails the files behind it, without being decoded for each", async () => {
    const files = Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`f${i + 10}`, prose(30_000, i + 1)]));
    const archive = sevenZip(files, "-m0=BZip2:d=100k", "-ms=on");
    const input = metered(flipped(archive, archive.length >> 1));
    const results = Object.values(await outcomes(input));
    expect(results[0]).toBe(30_000);
    expect(results.at(-5)).toMatch(/corrupt|checksum/);
    expect(input.total).toBeLessThan(archive.length + 50_000);
  });
});

describe("passwords", () => {
  for (const method of ["Copy", "LZMA2", "PPMd", "Deflate"]) {
    test7z(`a missing and a wrong one are told apart from damage under ${method}`, async () => {
      const archive = sevenZip({ large: prose(140_000) }, `-m0=${method}`, "-mx1", "-pright");
      expect((await failureOf(unpack(archive))).message).toMatch("a password is required");
      const error = await failureOf(unpack(archive, { password: "wrong" }));
      expect(error).toMatchObject({ code: "password", message: "wrong password", entry: "large" });
    });
  }

  test7z("a callback is asked until it is right, and then no more", async () => {
    const requests = [];
    const password = (request) => ["no", "right"][requests.push(request) - 1];
    await expectFiles(sevenZip(FILES, "-pright", "-mhe", "-ms=off"), FILES, { password });
    expect(requests).toEqual([{ attempt: 1 }, { attempt: 2 }]);
  });

  test7z("blocks may have different ones, and plain blocks need none", async () => {
    const cwd = scratch({ one: "1", two: "22", plain: "333" });
    for (const args of [["-pone", "one"], ["-ptwo", "two"], ["plain"]]) run("7z", ["a", "a.7z", ...args], { cwd });
    expect(await outcomes(`${cwd}/a.7z`, { password: "two" })).toEqual({ one: "password", two: 2, plain: 3 });
    expect(await outcomes(`${cwd}/a.7z`, { password: ({ entry }) => entry })).toEqual({ one: 1, two: 2, plain: 3 });
  });

  test7z("key derivation keeps to its limit", async () => {
    const options = { password: "x", limits: { keyRounds: 1000 } };
    expect((await failureOf(unpack(sevenZip(FILES, "-px"), options))).message).toMatch("1000 key derivation rounds");
  });
});

describe("damage", () => {
  const small = { one: "first file ".repeat(5), two: bytesOf("second"), link: { link: "one" } };

  test7z("a cut at any offset is an error", async () => {
    const archive = sevenZip(small, "-snl");
    for (let length = 6; length < archive.length; length++) {
      expect((await failureOf(unpack(archive.subarray(0, length)))).code).toBe("truncated");
    }
  });

  test7z("no flipped byte changes what is read unnoticed", async () => {
    const archive = sevenZip(small, "-snl");
    const expected = await unpack(archive);
    for (let offset = 0; offset < archive.length; offset++) {
      const result = await unpack(flipped(archive, offset)).catch((error) => error);
      if (result.name !== "ArchiveError") expect(result).toEqual(expected);
    }
  });

  test7z("a flipped byte in stored data fails its entry alone", async () => {
    const archive = sevenZip({ a: "aaa", b: "bbb", c: "ccc" }, "-mx0");
    expect(split(archive).packed[4]).toBe(0x62);
    expect(await outcomes(flipped(archive, 32 + 4))).toEqual({ a: 3, b: "checksum", c: 3 });
  });
});

testWith("7z")("blocks that are decoded ahead give the same contents, and a fault fails only its own", async () => {
  const files = Object.fromEntries([..."abcdefgh"].map((name, i) => [name, Buffer.alloc(150_000, prose(3000, i))]));
  for (const method of ["-m0=LZMA", "-mf=BCJ2"]) {
    const archive = sevenZip(files, "-ms=off", "-mhc=off", "-mx1", method);
    const read = await unpack(archive, { threads: 2 });
    expect(read.map(({ path, content }) => sameBytes(content, files[path]))).toEqual(Array(8).fill(true));
    const damaged = flipped(archive, 32 + Math.floor(split(archive).packed.length * 0.55));
    const alone = await outcomes(damaged, { threads: 1 });
    expect(Object.keys(files).filter((name) => alone[name] !== 150_000)).toEqual(["e"]);
    expect(await outcomes(damaged, { threads: 2 })).toEqual(alone);
  }
});
