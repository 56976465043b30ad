import fs from "node:fs";
import fc from "fast-check";
import { extract, failureOf, flipped, fromUnixTime, noise, pack, scratch, snapshot, testWith } from "testkit";
import { describe, expect, test, vi } from "vitest";
import { relativePath } from "../src/extract/safe-path.ts";

const isRoot = process.getuid?.() === 0;
const raft = (entries) => pack(entries, { format: "raft", metadata: "all" });
const file = (path, content = "x") => ({ path, content });
const symlink = (path, linkTarget) => ({ path, type: "symlink", linkTarget });
const hardlink = (path, linkTarget) => ({ path, type: "hardlink", linkTarget });
const read = (path) => fs.readFileSync(path, "utf8");
const modeOf = (path) => fs.lstatSync(path).mode & 0o7777;

async function run(entries, root, options) {
  const [errors, warnings] = [[], []];
  const onError = ({ entry, code }) => errors.push(`${entry} ${code}`);
  const report = await extract(await raft(entries), root, {
    onError,
    onWarning: ({ code }) => warnings.push(code),
    ...options,
  });
  return { errors, warnings, report };
}

describe("nothing outside the destination is touched", () => {
  const OUTSIDE = ["mode", "mtimeNs", "ctimeNs", "nlink"];
  const arena = () => {
    const root = scratch({ "outside/secret": "secret", "out/planted": { link: "../outside" } });
    fs.linkSync(`${root}/outside/secret`, `${root}/out/shared`);
    return root;
  };

  test.each([
    ["..", [file("../outside/new")]],
    ["a drive letter", [file("C:/new")]],
    ["a NUL byte", [file("a\0b")]],
    ["a link and a write through it", [symlink("l", "../outside"), file("l/secret")]],
    ["a link already on disk", [file("planted/secret")]],
    ["a directory below a link", [{ path: "planted/sub/", mode: 0o700 }]],
    ["a hard link to outside", [hardlink("h", "../outside/secret")]],
    ["a hard link through a link", [hardlink("h", "planted/secret")]],
    ["a hard link to a file that was there", [hardlink("h", "shared")]],
  ])("%s is refused, and the rest is extracted", async (_, entries) => {
    const root = arena();
    const before = snapshot(`${root}/outside`, OUTSIDE);
    const { errors } = await run([...entries, file("after")], `${root}/out`, { overwrite: true });
    expect(errors).toEqual([`${entries.at(-1).path.replace(/\/$/, "")} unsafe-path`]);
    expect([snapshot(`${root}/outside`, OUTSIDE), read(`${root}/out/after`)]).toEqual([before, "x"]);
  });

  test("whatever the paths and links", async () => {
    const part = fc.constantFrom("a", "a", "b", "b", "..", ".", "", "planted", "shared", "outside", "secret");
    const path = fc.array(part, { minLength: 1, maxLength: 3 }).map((parts) => parts.join("/"));
    const entry = fc.record({
      path,
      type: fc.constantFrom("file", "directory", "symlink", "hardlink"),
      linkTarget: fc.oneof(path, fc.constantFrom("..", "../outside", "../../outside", "../outside/secret", "ABSOLUTE")),
      mode: fc.constantFrom(0o700, 0o777),
    });
    await fc.assert(
      fc.asyncProperty(fc.array(entry, { minLength: 4, maxLength: 14 }), fc.boolean(), async (entries, overwrite) => {
        const root = arena();
        // Replacing the planted hard link rightly changes the link count, and with it the change time.
        const look = () =>
          Object.entries(snapshot(root, ["mode", "mtimeNs"])).filter(([name]) => !/^out(\/|$)/.test(name));
        const before = look();
        const complete = entries.map((one) => ({
          ...one,
          mtime: new Date(5000),
          linkTarget: one.linkTarget.replace("ABSOLUTE", `${root}/outside`),
        }));
        await run(complete, `${root}/out`, { overwrite });
        expect(look()).toEqual(before);
        expect(fs.statSync(`${root}/outside/secret`).nlink).toBeLessThanOrEqual(2);
        expect(Object.keys(snapshot(root)).filter((name) => name.includes(".raft-tmp"))).toEqual([]);
      }),
      { numRuns: 200 },
    );
  });

  test.each(["a\\..\\b", "con", "dir/NUL.txt", "a:stream", "dot.", "what?"])("Windows forbids %s", (name) => {
    expect(() => relativePath(name, "the path", "win32")).toThrow(/Windows forbids/);
    expect(relativePath(name, "the path", "linux")).toBe(name);
  });
});

describe("names", () => {
  test("a leading slash is removed with one warning, and the destination is created", async () => {
    const root = `${scratch()}/new/deep`;
    expect((await run([{ path: "/" }, { path: "./" }, file("/a"), file("//b")], root)).warnings).toEqual([
      "absolute-path",
    ]);
    expect(fs.readdirSync(root)).toEqual(["a", "b"]);
  });

  test("the later entry wins", async () => {
    const root = scratch();
    const entries = [
      file("a", "1"),
      file("a", "2"),
      file("b"),
      { path: "b/" },
      { path: "c/" },
      file("c", "3"),
      file("d"),
      file("d/e", "4"),
    ];
    expect((await run(entries, root)).errors).toEqual([]);
    expect([read(`${root}/a`), snapshot(root).b, read(`${root}/c`), read(`${root}/d/e`)]).toEqual([
      "2",
      "directory",
      "3",
      "4",
    ]);
  });

  test("an existing file is kept with an error, kept quietly, or replaced", async () => {
    const root = scratch({ a: "old" });
    expect((await failureOf(extract(await raft([file("a"), file("b")]), root))).message).toMatch(/already exists/);
    expect((await run([file("a")], root, { keepExisting: true })).errors).toEqual([]);
    expect([read(`${root}/a`), read(`${root}/b`)]).toEqual(["old", "x"]);
    await run([file("a")], root, { overwrite: true });
    expect(read(`${root}/a`)).toBe("x");
  });

  test("names that a case-blind disk takes for one are reported", async () => {
    const root = scratch();
    const lstat = fs.lstatSync;
    const caseBlind = vi
      .spyOn(fs, "lstatSync")
      .mockImplementation((path, options) => lstat(String(path).replace(/README$/, "readme"), options));
    const { errors } = await run([file("readme", "first"), file("README")], root, { overwrite: true });
    caseBlind.mockRestore();
    expect([errors, read(`${root}/readme`)]).toEqual([["README io"], "first"]);
  });

  test("bytes that are not UTF-8 reach the disk", async () => {
    const root = scratch();
    await run([file("d\udce9/f\udcff"), symlink("l", "d\udce9")], root);
    expect(Object.keys(snapshot(root))).toEqual(["64e9", "64e9/66ff", "l"]);
    expect(snapshot(root).l).toBe("link d\xe9");
  });
});

describe("attributes", () => {
  test("modes, times and links are restored, directories last", async () => {
    const root = scratch();
    const mtime = fromUnixTime(1_600_000_000, 123_456_000);
    const entries = [
      { path: "d/", mode: 0o555 },
      { ...file("d/run"), mode: 0o751 },
      symlink("d/l", "run"),
      hardlink("d/h", "d/run"),
    ];
    await run(
      [...entries.map((entry) => ({ ...entry, mtime })), { ...file("old"), mtime: fromUnixTime(-100, 250_000_000) }],
      root,
      { exactModes: true },
    );
    const times = Object.values(snapshot(root, ["mtimeNs"])).map((line) => line.split(" ").at(-1).slice(0, -3));
    expect(times).toEqual([...Array(4).fill("1600000000123456"), "-99750000"]);
    expect([modeOf(`${root}/d`), modeOf(`${root}/d/run`), fs.statSync(`${root}/d/h`).nlink]).toEqual([0o555, 0o751, 2]);
  });

  test("the umask applies unless modes are exact", async () => {
    const root = scratch({ probe: null });
    await run(
      [
        { ...file("a"), mode: 0o777 },
        { path: "d/", mode: 0o777 },
      ],
      root,
      { exactModes: false },
    );
    expect([modeOf(`${root}/a`), modeOf(`${root}/d`)]).toEqual(Array(2).fill(modeOf(`${root}/probe`)));
  });

  testWith("mkfifo", "mknod")("set-id bits, owners and devices come only on request", async () => {
    const owner = isRoot ? { uid: 1234, gid: 5678 } : {};
    const device = isRoot ? [{ path: "null", type: "character-device", deviceMajor: 1, deviceMinor: 3 }] : [];
    const entries = [{ ...file("a"), mode: 0o6755, ...owner }, { path: "pipe", type: "fifo", mode: 0o600 }, ...device];
    const [plain, asked] = [scratch(), scratch()];
    expect((await run(entries, plain, { exactModes: true })).warnings.slice(0, 2)).toEqual([
      "set-id-dropped",
      "special-file-skipped",
    ]);
    expect([fs.readdirSync(plain), modeOf(`${plain}/a`), fs.statSync(`${plain}/a`).uid]).toEqual([
      ["a"],
      0o755,
      process.getuid(),
    ]);
    expect((await run(entries, asked, { exactModes: true, setId: true, owners: true, devices: true })).errors).toEqual(
      [],
    );
    expect([modeOf(`${asked}/a`), fs.statSync(`${asked}/pipe`).isFIFO()]).toEqual([0o6755, true]);
    expect(fs.statSync(`${asked}/a`)).toMatchObject(owner);
    if (isRoot) expect(fs.statSync(`${asked}/null`).rdev).toBe(0x103);
  });

  test("what Node cannot set is reported", async () => {
    const entry = { ...file("a"), xattrs: new Map([["user.a", noise(1)]]), acl: { access: "user::rw-" } };
    expect(await run([entry], scratch())).toMatchObject({
      warnings: ["loss"],
      report: { losses: { xattrs: 1, acl: 1 } },
    });
  });
});

test("a checksum error in mid-file leaves no partial file, and harms no old one", async () => {
  const root = scratch({ big: "old" });
  const zip = await pack([file("big", noise(2_000_000)), file("after")], { format: "zip" });
  expect(await failureOf(extract(flipped(zip, 1_500_000), root, { overwrite: true }))).toMatchObject({
    code: "checksum",
    entry: "big",
  });
  expect([fs.readdirSync(root), read(`${root}/big`)]).toEqual([["after", "big"], "old"]);
});

test("a hard link to a file that is kept gets the archive's content", async () => {
  const root = scratch({ a: "mine" });
  expect((await run([file("a", "theirs"), hardlink("b", "a")], root, { keepExisting: true })).errors).toEqual([]);
  expect([read(`${root}/a`), read(`${root}/b`)]).toEqual(["mine", "theirs"]);
});

test("a link with no name is refused", async () => {
  expect((await run([symlink(".", "x")], scratch())).errors).toEqual([". unsafe-path"]);
});

test("any time is set to its microsecond", async () => {
  const time = fc.tuple(fc.integer({ min: 0, max: 2 ** 31 }), fc.nat(999_999));
  const times = fc.sample(time, 300);
  const root = scratch();
  await run(
    times.map(([seconds, micro], i) => ({ ...file(`${i}`), mtime: fromUnixTime(seconds, micro * 1000 + 999) })),
    root,
  );
  const found = times.map((_, i) => fs.statSync(`${root}/${i}`, { bigint: true }).mtimeNs / 1000n);
  expect(found).toEqual(times.map(([seconds, micro]) => BigInt(seconds) * 1_000_000n + BigInt(micro)));
});
