import fs from "node:fs";
import {
  append,
  create,
  diff,
  extract,
  failureOf,
  MemoryOutput,
  noise,
  pack,
  run,
  scratch,
  snapshot,
  testWith,
  texts,
  unpack,
} from "testkit";
import { describe, expect, test } from "vitest";

const pathsOf = async (input) => (await unpack(input)).map(({ path }) => path);

function rewrite(file) {
  fs.writeFileSync(file, "new", { flag: "r+" });
  // The disk's clock may not have ticked since the file was made.
  fs.utimesSync(file, 5, 5);
}

describe("create", () => {
  test("a tree is walked in byte order and comes back the same", async () => {
    const cwd = scratch({
      b: "",
      "a/z": "1",
      "a/é": "2",
      "a.txt": "3",
      B: noise(700_000),
      empty: null,
      link: { link: "b" },
    });
    fs.linkSync(`${cwd}/a.txt`, `${cwd}/c`);
    fs.writeFileSync(Buffer.from(`${cwd}/\xff`, "latin1"), "raw");
    const output = new MemoryOutput();
    await create(output, ".", { cwd, format: "raft", metadata: "all" });
    expect(await pathsOf(output.bytes())).toEqual([
      "B",
      "a",
      "a/z",
      "a/é",
      "a.txt",
      "b",
      "c",
      "empty",
      "link",
      "\udcff",
    ]);
    const copy = scratch();
    await extract(output.bytes(), copy);
    expect(snapshot(copy, ["mode", "nlink"])).toEqual(snapshot(cwd, ["mode", "nlink"]));
  });

  test("names lead downwards, and the output is left out of itself", async () => {
    const root = scratch({ "in/a": "", "in/out.raft": "old", "in/skip/b": "" });
    const warnings = [];
    const options = {
      cwd: `${root}/in`,
      exclude: ["skip"],
      overwrite: true,
      onWarning: ({ code }) => warnings.push(code),
    };
    await create(`${root}/in/out.raft`, "../in", options);
    expect([await pathsOf(`${root}/in/out.raft`), warnings]).toEqual([["in/a"], ["path-shortened", "output-skipped"]]);
  });

  test.each([["a.tar"], ["."], [".."], ["./a.tar", "a.tar"]])(
    "an output that is the only input stays: %s",
    async (...paths) => {
      const cwd = `${scratch({ "d/a.tar": "precious" })}/d`;
      const error = await failureOf(create(`${cwd}/a.tar`, paths, { cwd, overwrite: true }));
      expect([error.message, fs.readdirSync(cwd), fs.readFileSync(`${cwd}/a.tar`, "utf8")]).toEqual([
        expect.stringMatching(/the archive itself is all/),
        ["a.tar"],
        "precious",
      ]);
    },
  );

  test("a missing path makes no archive", async () => {
    const cwd = scratch({ a: "" });
    expect((await failureOf(create(`${cwd}/x.raft`, ["a", "typo"], { cwd }))).message).toMatch(/"typo": no such file/);
    expect(fs.readdirSync(cwd)).toEqual(["a"]);
  });

  test.each([
    ["grows", "b", (file) => fs.appendFileSync(file, "more"), /grew/, ["a", "b", "c"]],
    ["shrinks", "b", (file) => fs.truncateSync(file, 5), /shrank/, ["a", "b", "c"]],
    ["is rewritten at the same size", "b", rewrite, /changed/, ["a", "b", "c"]],
    ["vanishes", "a", (file) => fs.rmSync(file, { force: true }), /no such file/, ["a", "c"]],
  ])("a file that %s is reported and the archive stays valid", async (_, moment, change, message, paths) => {
    const cwd = scratch({ a: "1", b: noise(1_200_000), c: "3" });
    const out = `${scratch()}/x.raft`;
    const onProgress = ({ path }) => path === moment && change(`${cwd}/b`);
    expect(await failureOf(create(out, ".", { cwd, onProgress }))).toMatchObject({
      entry: "b",
      message: expect.stringMatching(message),
    });
    expect(await pathsOf(out)).toEqual(paths);
  });

  const backdate = (file) => fs.utimesSync(file, 1000, 1000);

  function rewriteUnseen(file) {
    fs.writeFileSync(file, "2");
    backdate(file);
  }

  test.each([
    ["is rewritten and gets its old time back", rewriteUnseen, 1],
    ["gets another name", (file) => fs.linkSync(file, file + fs.statSync(file).nlink), 0],
  ])("only a change that may concern the content is warned of: a file %s", async (_, change, count) => {
    const file = `${scratch({ a: "1" })}/a`;
    backdate(file);
    const { ctimeMs } = fs.statSync(file);
    // The disk's clock moves in ticks.
    const map = () => {
      while (fs.statSync(file).ctimeMs === ctimeMs) change(file);
    };
    const codes = [];
    await create(new MemoryOutput(), file, { format: "tar", map, onWarning: ({ code }) => codes.push(code) });
    expect(codes.filter((code) => code === "file-changed")).toHaveLength(count);
  });

  test("following links stores their targets and stops at a loop", async () => {
    const cwd = scratch({ "d/a": "1", "d/link": { link: "a" }, "d/up": { link: ".." } });
    const [output, errors] = [new MemoryOutput(), []];
    await create(output, ".", { cwd, format: "raft", followLinks: true, onError: ({ entry }) => errors.push(entry) });
    expect([await texts(output.bytes()), errors]).toEqual([{ "d/a": "1", "d/link": "1" }, ["d/up"]]);
  });

  testWith("tar")("holes are stored as holes on request, and stay holes on disk", async () => {
    const cwd = scratch({ holes: "start" });
    fs.truncateSync(`${cwd}/holes`, 8_000_000);
    fs.appendFileSync(`${cwd}/holes`, "middle");
    fs.truncateSync(`${cwd}/holes`, 9_000_000);
    const [ours, theirs] = [scratch(), scratch()];
    const archive = `${scratch()}/x.pax`;
    expect((await create(archive, "holes", { cwd, sparse: true })).bytesWritten).toBeLessThan(20_000);
    await extract(archive, ours);
    run("tar", ["-xf", archive, "-C", theirs]);
    expect([snapshot(ours), snapshot(theirs)]).toEqual([snapshot(cwd), snapshot(cwd)]);
    expect(fs.statSync(`${ours}/holes`).blocks).toBeLessThan(100);
  });
});

describe.each(["raft", "tar"])("append to %s", (format) => {
  const start = async (entries) =>
    scratch({ archive: await pack(entries, { format, padLastBlock: true }), b: "two", c: noise(600_000) });

  test.each([[[]], [[{ path: "a", content: "one" }]]])(
    "gives the archive that would have been written at once",
    async (entries) => {
      const cwd = await start(entries);
      await append(`${cwd}/archive`, "b", { cwd });
      expect(await texts(`${cwd}/archive`)).toEqual(entries.length ? { a: "one", b: "two" } : { b: "two" });
      if (format === "raft")
        expect(fs.readFileSync(`${cwd}/archive`, "utf8")).toBe(
          `RAFT/1\n\n${entries.length ? "a\n3\none\n\n" : ""}b\n3\ntwo\n\n`,
        );
    },
  );

  test("a failure restores the old archive", async () => {
    const cwd = await start([{ path: "a", content: "one" }]);
    const before = snapshot(cwd).archive;
    const onProgress = ({ path }) => path === "c" && fs.rmSync(`${cwd}/b`, { force: true });
    expect((await failureOf(append(`${cwd}/archive`, ["c", "b"], { cwd, onProgress }))).entry).toBe("b");
    expect(snapshot(cwd).archive).toBe(before);
  });

  test("a compressed archive, or one with data behind it, is refused and unchanged", async () => {
    const plain = await pack([{ path: "a", content: "one" }], { format });
    const cwd = scratch({
      packed: await pack([], { format, filters: ["gzip"] }),
      joined: Buffer.concat([plain, plain]),
      b: "",
    });
    const before = snapshot(cwd);
    for (const name of format === "tar" ? ["packed", "joined"] : ["packed"]) {
      expect((await failureOf(append(`${cwd}/${name}`, "b", { cwd }))).code).toBe("unsupported");
    }
    expect(snapshot(cwd)).toEqual(before);
  });
});

test("diff compares an archive with a directory by path, type, target and content", async () => {
  const root = scratch({ "d/same": "1", twin: "1", changed: "2", link: { link: "x" }, kind: null, added: "" });
  const archive = await pack(
    [
      { path: "./d/same", content: "1" },
      { path: "twin", type: "hardlink", linkTarget: "./d/same" },
      { path: "changed", content: "3" },
      { path: "link", linkTarget: "y" },
      { path: "kind", content: "" },
      { path: "removed", content: "" },
    ],
    { format: "raft" },
  );
  expect((await diff(archive, root)).map(({ path, kind }) => `${path} ${kind}`)).toEqual([
    "added added",
    "changed content",
    "kind type",
    "link link-target",
    "removed removed",
  ]);
  expect(await diff(root, root)).toEqual([]);
});

test("a directory that is named through a link is packed, not the link", async () => {
  const root = scratch({ "releases/1/a": "one", "releases/b": "two", current: { link: "releases/1" } });
  await create(`${root}/x.raft`, [".", "../b"], { cwd: `${root}/current` });
  expect(await texts(`${root}/x.raft`)).toEqual({ a: "one", b: "two" });
});

test("append refuses volumes, a tar behind an empty one, and a second append at once", async () => {
  const tar = await pack([{ path: "a", content: noise(3000) }], { format: "tar" });
  const joined = Buffer.concat([new Uint8Array(10240), tar]);
  const cwd = scratch({
    "v.001": tar.subarray(0, 2000),
    "v.002": tar.subarray(2000),
    joined,
    plain: tar,
    x: "",
    y: "",
  });
  const { plain, ...before } = snapshot(cwd);
  for (const name of ["v.001", "joined"])
    expect((await failureOf(append(`${cwd}/${name}`, "x", { cwd }))).code).toBe("unsupported");
  const outcomes = await Promise.allSettled(["x", "y"].map((name) => append(`${cwd}/plain`, name, { cwd })));
  expect([outcomes.map(({ status }) => status), await pathsOf(`${cwd}/plain`)]).toEqual([
    ["fulfilled", "rejected"],
    ["a", "x"],
  ]);
  expect(snapshot(cwd)).toEqual({ ...before, plain: expect.not.stringMatching(plain) });
});
