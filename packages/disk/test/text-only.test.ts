import fs from "node:fs";
import {
  archiveSize,
  convert,
  create,
  extract,
  inChunks,
  join,
  MemoryOutput,
  openTree,
  scratch,
  snapshot,
  texts,
} from "testkit";
import { describe, expect, test } from "vitest";
import { pack } from "../../raft-archive/src/index.ts";

// Its characters straddle every chunk's end.
const LONG = `a${"é".repeat(600_000)}`;
const TEXT = { bom: "\ufeffhi", empty: "", long: LONG };
const OTHER = { cut: join("caf\xc3"), "late-nul": `${LONG}\0`, latin1: join("caf\xe9 "), utf16: join("h\0i\0") };
const FILES = { ...OTHER, ...TEXT, skipped: join("\0") };
const entries = (wrap = (content) => content) =>
  Object.entries(FILES).map(([path, content]) => ({ path, content: wrap(content) }));
const TAR = await pack(entries(), { format: "tar" });

async function written(write) {
  const output = new MemoryOutput();
  await write(output);
  return output.bytes();
}

const sizesOf = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([path, text]) => [path, Buffer.byteLength(text.replace("\ufeff", ""))]),
  );

describe.each(
  Object.entries({
    create: (options) => written((output) => create(output, ".", { cwd: scratch(FILES), format: "raft", ...options })),
    openTree: async (options) => pack(await openTree(".", { cwd: scratch(FILES), ...options }), { format: "raft" }),
    convert: (options) => written((output) => convert(inChunks(TAR, [65_537]), output, { format: "raft", ...options })),
    pack: (options) =>
      pack(
        entries((content) => () => content),
        { format: "raft", ...options },
      ),
    async extract(options) {
      const cwd = scratch();
      await extract(TAR, cwd, options);
      return pack(await openTree(".", { cwd }), { format: "raft" });
    },
  }),
)("%s", (_, call) => {
  test("takes text whole, and names the rest in one warning", async () => {
    const warnings = [];
    const archive = await call({ textOnly: true, exclude: "skipped", onWarning: (one) => warnings.push(one) });
    expect(sizesOf(await texts(archive))).toEqual(sizesOf(TEXT));
    expect(warnings.filter(({ code }) => code === "not-text").map(({ message }) => message)).toEqual([
      "left out 4 files that are not UTF-8 text: cut, late-nul, latin1, utf16",
    ]);
  });
});

test("a hard link goes or stays with its target", async () => {
  const cwd = scratch({ a: join("\0"), c: "text" });
  fs.linkSync(`${cwd}/a`, `${cwd}/b`);
  fs.linkSync(`${cwd}/c`, `${cwd}/d`);
  const whole = await written((output) => create(output, ".", { cwd, format: "tar" }));
  const chosen = await written((output) => create(output, ".", { cwd, format: "tar", textOnly: true }));
  for (const [input, textOnly] of [
    [chosen, false],
    [whole, true],
    [inChunks(whole, [999]), true],
  ]) {
    const directory = scratch();
    await extract(input, directory, { textOnly, prefix: "p" });
    expect(Object.keys(snapshot(`${directory}/p`))).toEqual(["c", "d"]);
  }
});

test("the size of such an archive cannot be known ahead", async () => {
  expect(await archiveSize({ a: "text" }, { format: "tar", textOnly: true })).toBeUndefined();
});
