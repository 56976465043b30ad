// What the xz, lzma and lzip filters have in common.
import {
  ArchiveError,
  compress,
  decompress,
  failureOf,
  flipped,
  inChunks,
  join,
  noise,
  openArchive,
  pack,
  prose,
  run,
  sameBytes,
  testWith,
  unpack,
} from "testkit";
import { describe, expect, test } from "vitest";

const text = prose(20_000);
// Longer than the lowest level's block and dictionary.
const long = join(text, new Uint8Array(2_100_000), noise(3000), text);

describe.each([
  { filter: "xz", command: ["xz"], signatureSize: 3, padding: "\0\0\0\0" },
  { filter: "lzma", command: ["xz", "--format=lzma"], signatureSize: 5 },
  { filter: "lzip", command: ["lzip"], signatureSize: 5 },
])("$filter", ({ filter, command: [program, ...flags], signatureSize, padding = "\0" }) => {
  const tool = (input, ...args) => run(program, [...flags, "-c", ...args], { input }).stdout;
  const withTool = testWith(program);

  withTool("the command reads each of our levels, and we read each of its", async () => {
    const data = text.subarray(0, 2000);
    for (let level = 0; level <= 9; level++) {
      expect(sameBytes(tool(await compress(data, filter, { level }), "-d"), data)).toBe(true);
      expect(sameBytes(await decompress(tool(data, `-${level}`)), data)).toBe(true);
    }
  });

  withTool("empty and tiny data pass in both directions", async () => {
    for (const data of [new Uint8Array(0), join("a"), join("aaaaa")]) {
      for (const level of [0, 4])
        expect(sameBytes(tool(await compress(data, filter, { level }), "-d"), data)).toBe(true);
      expect(sameBytes(await decompress(tool(data, "-0")), data)).toBe(true);
    }
  });

  withTool("the default level comes within 3% of the command's size", async () => {
    expect((await compress(text, filter)).length).toBeLessThan(tool(text).length * 1.03);
  });

  withTool("the command reads long data, whose bytes depend on neither threads nor chunking", async () => {
    for (const [level, data, sizes] of [
      [0, long, [70_001, 13]],
      [6, text, [1, 997]],
    ]) {
      const one = await compress(data, filter, { level, threads: 1 });
      expect(sameBytes(tool(one, "-d"), data)).toBe(true);
      expect(sameBytes(await compress(inChunks(data, sizes), filter, { level, threads: 3 }), one)).toBe(true);
    }
  });

  withTool("all members are read, byte by byte too, with or without padding", async () => {
    const [first, second] = [prose(700), prose(300, 2)];
    const file = join(
      tool(first, "-0"),
      tool(join(), "-1"),
      tool(second, "-0"),
      "\0\0\0\0",
      tool(first, "-0"),
      padding,
    );
    const onWarning = (warning) => expect.unreachable(warning.message);
    for (const input of [file, inChunks(file)]) {
      expect(sameBytes(await decompress(input, { onWarning }), join(first, second, first))).toBe(true);
    }
  });

  test("junk after the last member gives a warning", async () => {
    const warnings = [];
    const file = join(await compress(text.subarray(0, 99), filter), "some junk after the end");
    expect((await decompress(file, { onWarning: ({ code }) => warnings.push(code) })).length).toBe(99);
    expect(warnings).toEqual(["trailing-data"]);
  });

  test("a cut anywhere is an error, also in a later member", async () => {
    const member = await compress(prose(120), filter, { level: 0 });
    const file = join(member, member);
    for (let length = signatureSize; length < file.length; length++) {
      if (length !== member.length) expect((await failureOf(unpack(file.subarray(0, length)))).code).toBe("truncated");
    }
  });

  test("what lies before a cut is delivered", async () => {
    const files = Array.from({ length: 4 }, (_, i) => ({ path: `${i}`, content: prose(3000, i + 1) }));
    const file = await pack(files, { format: "raft", filters: [filter], level: 0 });
    const archive = await openArchive(file.subarray(0, -300));
    for (const { content } of files.slice(0, 3))
      expect(sameBytes(await (await archive.next()).bytes(), content)).toBe(true);
    expect((await failureOf((await archive.next()).bytes())).code).toBe("truncated");
    await archive.close();
  });

  test("a changed byte is an error, unless it changes nothing", async () => {
    const data = prose(120);
    const file = await compress(data, filter, { level: 0 });
    for (let offset = 0; offset < file.length; offset++) {
      const outcome = await unpack(flipped(file, offset, 1 << (offset % 8))).catch((error) => error);
      expect(outcome instanceof ArchiveError || sameBytes(outcome[0].content, data), `at ${offset}`).toBe(true);
    }
  });

  test.runIf(process.env.LARGE)("more than 4 GiB pass in both directions", { timeout: 900_000 }, async () => {
    const piece = join(text.subarray(0, 1000), new Uint8Array(2 ** 20 - 1000));
    const file = await compress(Array(4100).fill(piece).values(), filter, { level: 0 });
    tool(file, "-t");
    let size = 0;
    const archive = await openArchive(file, { limits: { expansion: Infinity } });
    for await (const entry of archive) for await (const chunk of entry) size += chunk.length;
    expect(size).toBe(4100 * 2 ** 20);
  });
});
