import fs from "node:fs";
import { failureOf, flipped, inChunks, join, noise, prose, run, sameBytes, scratch, testWith } from "testkit";
import { describe, expect } from "vitest";
import { buildZip } from "./build.ts";
import { node, PLATFORMS } from "./platforms.ts";

const FILES = { text: prose(4500), noise: noise(1001), tiny: join("x"), empty: join() };
const NAMES = Object.keys(FILES);

function made(tool, args, files = FILES) {
  const cwd = scratch(files);
  run(tool, [...args, "a.zip", ...Object.keys(files)], { cwd });
  return new Uint8Array(fs.readFileSync(`${cwd}/a.zip`));
}
const by7z = (...flags) => made("7z", ["a", "-tzip", ...flags]);

async function expectFiles(bytes, options) {
  for (const { entries, platform } of PLATFORMS) {
    for (const stream of platform === "Node" ? [false, true] : [false]) {
      const read = await entries(stream ? inChunks(bytes, [1, 13, 4000]) : bytes, { ...options, stream });
      expect(
        read
          .filter(({ path, content }) => sameBytes(content, FILES[path]))
          .map(({ path }) => path)
          .sort(),
      ).toEqual(NAMES.toSorted());
    }
  }
}

describe("methods", () => {
  for (const method of ["Copy", "Deflate", "Deflate64", "BZip2", "LZMA", "LZMA:eos=off", "xz", "PPMd"]) {
    testWith("7z")(`${method} from 7z`, () => expectFiles(by7z(`-mm=${method}`)));
  }

  for (const flags of [[], ["-0"], ["-fz"], ["-fd"], ["-Z", "bzip2"]]) {
    testWith("zip")(`zip ${flags.join(" ")}`, () => expectFiles(made("zip", ["-q", ...flags])));
  }

  testWith("bsdtar")("bsdtar, with its descriptors", async () => {
    for (const option of ["compression=deflate", "compression=store", "zip64"]) {
      await expectFiles(made("bsdtar", ["--format", "zip", "--options", option, "-cf"]));
    }
  });

  testWith("python3")("Python, writing to a pipe", async () => {
    const script = `
import subprocess, sys, zipfile
for method in 0, 8, 12, 14:
  with subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=open(f"{method}.zip", "wb")) as cat:
    with zipfile.ZipFile(cat.stdin, "w", method) as archive:
      for name in sys.argv[1:]: archive.write(name)`;
    const cwd = scratch(FILES);
    run("python3", ["-S", "-c", script, ...NAMES], { cwd });
    for (const method of [0, 8, 12, 14]) await expectFiles(fs.readFileSync(`${cwd}/${method}.zip`));
  });

  testWith(
    "zstd",
    "bzip2",
    "xz",
  )("several streams in one entry, and zstd under both its numbers", async () => {
    const content = prose(3000);
    for (const [tool, method] of [
      ["zstd", 93],
      ["zstd", 20],
      ["bzip2", 12],
      ["xz", 95],
    ]) {
      const halves = [content.subarray(0, 1000), content.subarray(1000)];
      const data = join(...halves.map((input) => run(tool, ["-c"], { input }).stdout));
      expect((await node.entries(buildZip([{ name: "a", content, method, data }])))[0].content).toEqual(content);
      const cut = buildZip([
        { name: "a", content, method, data: data.subarray(0, -9) },
        { name: "b", content: "ok" },
      ]);
      expect((await node.survey(cut)).entries).toMatchObject([{ error: { code: "corrupt" } }, { text: "ok" }]);
    }
  });
});

describe("encryption", () => {
  const password = "secret";
  const SMALL = { a: noise(100) };

  testWith("zip")("traditional, from zip", () => expectFiles(made("zip", ["-q", "-P", password]), { password }));

  for (const cipher of ["ZipCrypto", "AES128", "AES192", "AES256"]) {
    testWith("7z")(`${cipher} from 7z`, () => expectFiles(by7z(`-p${password}`, `-mem=${cipher}`), { password }));
  }

  testWith("bsdtar")("AES with descriptors, from bsdtar", () =>
    expectFiles(
      made("bsdtar", ["--format", "zip", "--options", "encryption=aes256", "--passphrase", password, "-cf"]),
      { password },
    ),
  );

  testWith("7z")("listing needs no password, and a missing or wrong one has its own error", async () => {
    for (const cipher of ["ZipCrypto", "AES256"]) {
      const bytes = made("7z", ["a", "-tzip", `-p${password}`, `-mem=${cipher}`], SMALL);
      const listed = [];
      const refuse = () => expect.unreachable();
      for await (const { path, size } of await node.open(bytes, { password: refuse })) listed.push([path, size]);
      expect(listed).toEqual([["a", 100]]);
      expect(await failureOf(node.entries(bytes))).toMatchObject({
        code: "password",
        entry: "a",
        message: expect.stringContaining("required"),
      });
      expect(await failureOf(node.entries(bytes, { password: "x" }))).toMatchObject({
        code: "password",
        message: expect.stringContaining("wrong"),
      });
    }
  });

  testWith("zip")("a wrong password that passes the one-byte check is still a password error", async () => {
    const bytes = made("zip", ["-q", "-P", password], SMALL);
    let error = {};
    for (let guess = 0; !error.cause; guess++) error = await failureOf(node.entries(bytes, { password: `${guess}` }));
    expect(error.code).toBe("password");
  });

  testWith("7z")("AES detects a change to the data or to its MAC", async () => {
    const bytes = made("7z", ["a", "-tzip", "-mm=Copy", `-p${password}`, "-mem=AES256"], SMALL);
    const dataEnd = Buffer.from(bytes).indexOf("PK\x01\x02");
    for (const offset of [dataEnd - 1, dataEnd - 11, dataEnd - 100]) {
      const error = await failureOf(node.entries(flipped(bytes, offset), { password }));
      expect(error).toMatchObject({ code: "checksum", message: expect.stringContaining("authentication") });
    }
  });

  testWith("zip", "sh")("a password typed in a DOS code page", async () => {
    const cwd = scratch(Object.fromEntries(Array.from({ length: 20 }, (_, i) => [i, "text"])));
    run("sh", ["-c", "zip -q -P \"$(printf 'gr\\201n')\" a.zip *"], { cwd });
    const { entries } = await node.survey(`${cwd}/a.zip`, { password: "grün" });
    // Until one entry has proved a spelling, a wrong one passes the check once in 128 times.
    expect(entries.slice(5).map(({ text }) => text)).toEqual(new Array(15).fill("text"));
  });

  testWith("zip")("an encrypted link has its target with the password, and fails alone without", async () => {
    const bytes = made("zip", ["-qy", "-P", password], { link: { link: "a" }, ...SMALL });
    expect((await node.entries(bytes, { password }))[0].linkTarget).toBe("a");
    expect((await node.survey(bytes)).entries).toMatchObject([
      { type: "symlink", error: { code: "password" } },
      { path: "a" },
    ]);
  });
});
