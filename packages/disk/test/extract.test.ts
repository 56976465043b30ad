import fs from "node:fs";
import fc from "fast-check";
import { extract, failureOf, flipped, fromUnixTime, noise, pack, registry, scratch, snapshot, testWith } from "testkit";
import { describe, expect, test } from "vitest";
import { extract as extractUnchecked } from "../src/index.ts";
import { archiveOf, extractAll, file, hardlink, modeOf, read, replaceCall, symlink } from "./support.ts";

const isRoot = process.getuid?.() === 0;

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
    const { errors } = await extractAll([...entries, file("after")], `${root}/out`, { overwrite: true });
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
      fc.asyncProperty(
        fc.array(entry, { minLength: 4, maxLength: 14 }),
        fc.boolean(),
        fc.boolean(),
        async (entries, overwrite, keepDirectoryLinks) => {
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
          // Only `raft tar` has the second option, so it is not among those that the public call lets through.
          await extractUnchecked(await archiveOf(complete), `${root}/out`, {
            overwrite,
            keepDirectoryLinks,
            registry,
            onError() {},
          });
          expect(look()).toEqual(before);
          expect(fs.statSync(`${root}/outside/secret`).nlink).toBeLessThanOrEqual(2);
          expect(Object.keys(snapshot(root)).filter((name) => name.includes(".raft-tmp"))).toEqual([]);
        },
      ),
      { numRuns: 200 },
    );
  });
});

describe("names", () => {
  test("a leading slash is removed with one warning, and the destination is created", async () => {
    const root = `${scratch()}/new/deep`;
    expect((await extractAll([{ path: "/" }, { path: "./" }, file("/a"), file("//b")], root)).warnings).toEqual([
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
    expect((await extractAll(entries, root)).errors).toEqual([]);
    expect([read(`${root}/a`), snapshot(root).b, read(`${root}/c`), read(`${root}/d/e`)]).toEqual([
      "2",
      "directory",
      "3",
      "4",
    ]);
  });

  test("an existing file is kept with an error, kept quietly, or replaced", async () => {
    const root = scratch({ a: "old" });
    expect((await failureOf(extract(await archiveOf([file("a"), file("b")]), root))).message).toMatch(/already exists/);
    expect((await extractAll([file("a")], root, { keepExisting: true })).errors).toEqual([]);
    expect([read(`${root}/a`), read(`${root}/b`)]).toEqual(["old", "x"]);
    await extractAll([file("a")], root, { overwrite: true });
    expect(read(`${root}/a`)).toBe("x");
  });

  test.each([
    ["readme", "README"],
    ["d/readme", "D/readme"],
  ])("%s and %s are reported on a case-blind disk, whatever inode numbers it makes up", async (first, second) => {
    const root = scratch();
    let ino = 0;
    replaceCall("lstatSync", (lstat, path, options) => {
      const stats = lstat(root + String(path).slice(root.length).toLowerCase(), options);
      return stats && Object.assign(stats, { ino: ino++ });
    });
    const { errors, messages } = await extractAll([file(first, "first"), file(second)], root, { overwrite: true });
    expect([errors, read(`${root}/${first}`)]).toEqual([[`${second} io`], "first"]);
    expect(messages[0]).toContain(`collides with "${first}"`);
  });

  test("names that differ in case are replaced each by its own where the disk tells them apart", async () => {
    const root = scratch({ "d/a": "old", "d/A": "old", "D/a": "old" });
    const { errors } = await extractAll([file("d/a", "1"), file("d/A", "2"), file("D/a", "3")], root, {
      overwrite: true,
    });
    expect([errors, ...["d/a", "d/A", "D/a"].map((name) => read(`${root}/${name}`))]).toEqual([[], "1", "2", "3"]);
  });

  test("bytes that are not UTF-8 reach the disk", async () => {
    const root = scratch();
    await extractAll([file("d\udce9/f\udcff"), symlink("l", "d\udce9")], root);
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
    await extractAll(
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
    await extractAll(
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
    expect((await extractAll(entries, plain, { exactModes: true })).warnings.slice(0, 2)).toEqual([
      "set-id-dropped",
      "special-file-skipped",
    ]);
    expect([fs.readdirSync(plain), modeOf(`${plain}/a`), fs.statSync(`${plain}/a`).uid]).toEqual([
      ["a"],
      0o755,
      process.getuid(),
    ]);
    expect(
      (await extractAll(entries, asked, { exactModes: true, setId: true, owners: true, devices: true })).errors,
    ).toEqual([]);
    expect([modeOf(`${asked}/a`), fs.statSync(`${asked}/pipe`).isFIFO()]).toEqual([0o6755, true]);
    expect(fs.statSync(`${asked}/a`)).toMatchObject(owner);
    if (isRoot) expect(fs.statSync(`${asked}/null`).rdev).toBe(0x103);
  });

  test("what Node cannot set is reported", async () => {
    const entry = { ...file("a"), xattrs: new Map([["user.a", noise(1)]]), acl: { access: "user::rw-" } };
    expect(await extractAll([entry], scratch())).toMatchObject({
      warnings: ["loss", "loss"],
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
  expect((await extractAll([file("a", "theirs"), hardlink("b", "a")], root, { keepExisting: true })).errors).toEqual(
    [],
  );
  expect([read(`${root}/a`), read(`${root}/b`)]).toEqual(["mine", "theirs"]);
});

test("a link with no name is refused", async () => {
  expect((await extractAll([symlink(".", "x")], scratch())).errors).toEqual([". unsafe-path"]);
});

test("any time is set to its microsecond", async () => {
  const time = fc.tuple(fc.integer({ min: 0, max: 2 ** 31 }), fc.nat(999_999));
  const times = fc.sample(time, 300);
  const root = scratch();
  await extractAll(
    times.map(([seconds, micro], i) => ({ ...file(`${i}`), mtime: fromUnixTime(seconds, micro * 1000 + 999) })),
    root,
  );
  const found = times.map((_, i) => fs.statSync(`${root}/${i}`, { bigint: true }).mtimeNs / 1000n);
  expect(found).toEqual(times.map(([seconds, micro]) => BigInt(seconds) * 1_000_000n + BigInt(micro)));
});

describe("one archive over another, as raft tar lays them", () => {
  async function layer(entries, root, options) {
    const errors = [];
    const settings = { overwrite: true, registry, onError: ({ entry, code }) => errors.push(`${entry} ${code}`) };
    await extractUnchecked(await archiveOf(entries), root, { ...settings, ...options });
    return errors;
  }

  test("a hard link may name a regular file inside, if no symbolic link leads to it", async () => {
    const root = scratch({ "out/d/old": "old", "out/in": { link: "d" }, "out/l": { link: "../secret" }, secret: "" });
    const links = ["./d/old", "in/old", "l", "d", "missing"].map((target, n) => hardlink(`${n}`, target));
    const errors = await layer(links, `${root}/out`, { linksToExisting: true });
    expect(errors).toEqual(["1", "2", "3", "4"].map((name) => `${name} unsafe-path`));
    expect([read(`${root}/out/0`), fs.statSync(`${root}/out/0`).nlink]).toEqual(["old", 2]);
  });

  test("links to directories are kept and followed, if they were there and stay inside", async () => {
    const root = scratch({
      "out/usr/lib": null,
      "out/lib": { link: "usr/../usr/lib" },
      "out/loop": { link: "loop" },
      "out/away": { link: "../outside" },
      outside: null,
    });
    fs.symlinkSync(`${root}/out/lib`, `${root}/out/absolute`);
    const entries = [{ path: "lib/" }, file("lib/a"), hardlink("absolute/d/b", "lib/a"), { path: "loop/" }];
    const refused = [{ path: "away/" }, file("away/x"), symlink("new", "usr"), file("new/y")];
    const errors = await layer([...entries, ...refused], `${root}/out`, { keepDirectoryLinks: true });
    expect(errors).toEqual(["away unsafe-path", "away/x unsafe-path", "new/y unsafe-path"]);
    expect(Object.keys(snapshot(`${root}/out/usr`))).toEqual(["lib", "lib/a", "lib/d", "lib/d/b"]);
    const { lib, loop } = snapshot(`${root}/out`);
    expect([lib, loop, fs.readdirSync(`${root}/outside`)]).toEqual(["link usr/../usr/lib", "directory", []]);
  });
});
