// Other people's decoders make the plain archive of an indexed file, and have nothing to say about it.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { attempt, pack, prose, ROOT, sameBytes, scratch, testWith } from "testkit";
import { afterAll, beforeAll, describe, expect } from "vitest";
import { closeBrowser, openPage } from "../support/browser.ts";

const TOOLS = `${ROOT}/.ci/tools/node_modules`;
const files = Array.from({ length: 400 }, (_, i) => ({ path: `src/${i * i}.txt`, content: prose(i * 60, i + 1) }));

const inJavaScript = (decode) =>
  `import fs from "node:fs"; fs.writeFileSync("out", ${decode.replace("BYTES", 'fs.readFileSync("a.gz")')});`;
const STREAM = 'new Response(new Blob([BYTES]).stream().pipeThrough(new DecompressionStream("gzip")))';
const PROGRAMS = {
  "zlib.mjs": inJavaScript('(await import("node:zlib")).gunzipSync(BYTES)'),
  "stream.mjs": inJavaScript(`new Uint8Array(await ${STREAM}.arrayBuffer())`),
  "fflate.mjs": inJavaScript(`(await import("${ROOT}/node_modules/fflate/esm/browser.js")).gunzipSync(BYTES)`),
  "bun.mjs": inJavaScript("Bun.gunzipSync(BYTES)"),
  "Gunzip.java": `class Gunzip { public static void main(String[] args) throws Exception {
    new java.util.zip.GZIPInputStream(System.in).transferTo(new java.io.FileOutputStream("out")); } }`,
};

/** The tool that each needs, and a command that turns a.gz into out. */
const DECODERS = [
  ["gzip", "gzip -dc a.gz >out"],
  ["pigz", "pigz -dc a.gz >out"],
  ["busybox", "busybox gunzip -c a.gz >out"],
  ["igzip", "igzip -dc a.gz >out"],
  ["libdeflate-gunzip", "libdeflate-gunzip -c a.gz >out"],
  ["bsdcat", "bsdcat a.gz >out"],
  ["7z", "7z x -so a.gz >out"],
  ["python3", `python3 -c 'import gzip; open("out", "wb").write(gzip.open("a.gz").read())'`],
  ["java", "java Gunzip.java <a.gz"],
  ["node", "node zlib.mjs"],
  ["node", "node fflate.mjs"],
  ["node", `${TOOLS}/@oven/bun-linux-x64/bin/bun --no-install bun.mjs`],
  ["node", `${TOOLS}/@oven/bun-linux-x64/bin/bun --no-install stream.mjs`],
  ["node", `${TOOLS}/@deno/linux-x64-glibc/deno run --allow-read --allow-write --no-lock stream.mjs`],
];

function expectDecoded(inputs, command, plain) {
  const cwd = scratch({ ...inputs, ...PROGRAMS });
  const env = { DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
  expect(attempt("sh", ["-c", command], { cwd, env })).toMatchObject({ status: 0, stderr: "" });
  expect(sameBytes(fs.readFileSync(`${cwd}/out`), plain)).toBe(true);
}

let plain = new Uint8Array();
beforeAll(async () => {
  plain = await pack(files, { format: "raft" });
});
afterAll(closeBrowser);

describe.each(["wasm", "zlib", "fflate"])("written by %s", (engine) => {
  const indexed = () => pack(files, { format: "raft.gz", engine, index: true });

  for (const [tool, command] of DECODERS) {
    testWith(tool)(command.replace(`${TOOLS}/`, ""), async () =>
      expectDecoded({ "a.gz": await indexed() }, command, plain),
    );
  }

  testWith("chromium")("Chromium's DecompressionStream, and the library there", async () => {
    const page = await openPage("blank.html");
    const found = await page.evaluate(
      // As text, which the test runner does not rewrite.
      `(async (bytes) => {
        const digest = async (data) => [...new Uint8Array(await crypto.subtle.digest("SHA-256", data))];
        const { openFileSystem, pack } = await import("/dist/library.js");
        const entered = await openFileSystem(new Blob([bytes]));
        const entries = await Promise.all(entered.entries.map(async ({ path }) => ({ path, content: await entered.readFile(path) })));
        const rewritten = await pack(entries, { format: "raft.gz" });
        const decode = (BYTES) => ${STREAM}.arrayBuffer();
        return [await digest(await decode(bytes)), await digest(await decode(rewritten)), rewritten[3]];
      })(Uint8Array.from(atob("${Buffer.from(await indexed()).toString("base64")}"), (letter) => letter.charCodeAt(0)))`,
    );
    const digest = [...createHash("sha256").update(plain).digest()];
    expect(found).toEqual([digest, digest, 4]);
  });
});

testWith("bsdtar")("bsdtar and GNU tar extract an indexed tar", async () => {
  for (const format of ["tar.gz", "tar.zst"]) {
    const inputs = { a: await pack(files, { format, index: true }) };
    for (const tar of ["bsdtar", "tar"])
      expectDecoded(inputs, `${tar} -xOf a ${files[399].path} >out`, files[399].content);
  }
});

testWith("zstd")("zstd", async () => {
  expectDecoded({ "a.zst": await pack(files, { format: "raft.zst", index: true }) }, "zstd -dc a.zst >out", plain);
});
