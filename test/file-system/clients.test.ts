// Libraries that take node:fs give the same results on an archive as on the disk.
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import glob from "fast-glob";
import git from "isomorphic-git";
import handler from "serve-handler";
import { create, MemoryOutput, noise, openFileSystem, run, sameBytes, scratch, testWith, textOf } from "testkit";
import { describe, expect, onTestFinished, test } from "vitest";

const FILM = noise(300_000);
const SITE = {
  "index.html": "<p>hi",
  "css/a.css": "a{}",
  "css/deep/b.css": "b{}",
  "css/.hidden.css": "",
  "film.mp4": FILM,
  hollow: null,
  styles: { link: "css" },
  broken: { link: "none" },
};

async function archiveOf(cwd, format) {
  const output = new MemoryOutput();
  await create(output, ".", { cwd, format });
  const archive = await openFileSystem(output.bytes());
  onTestFinished(archive.close);
  return archive;
}

describe.each(["raft.gz", "zip", "7z"])("%s", (format) => {
  test("fast-glob finds the same, also at once and as a stream", async () => {
    const cwd = scratch(SITE);
    const inside = { cwd: "/", fs: (await archiveOf(cwd, format)).fs };
    const searches = [
      ["**/*.css"],
      ["**", { dot: true, onlyFiles: false, markDirectories: true }],
      ["**", { followSymbolicLinks: false, stats: true }],
      [["index.html", "none", "none/*", "styles/a.css"]],
    ];
    const named = (found) => found.map((one) => (one.stats ? `${one.path} ${one.stats.size}` : one)).sort();
    for (const [patterns, options] of searches) {
      const expected = named(await glob(patterns, { ...options, cwd }));
      expect(expected.length).toBeGreaterThan(1);
      expect(named(await glob(patterns, { ...options, ...inside }))).toEqual(expected);
      expect(named(glob.sync(patterns, { ...options, ...inside }))).toEqual(expected);
      expect(named(await glob.stream(patterns, { ...options, ...inside }).toArray())).toEqual(expected);
    }
  });

  testWith("git")("isomorphic-git reads packed and loose history, and cannot add to it", async () => {
    const cwd = scratch({ "project/a.txt": "one", "project/link": { link: "a.txt" } });
    const dir = `${cwd}/project`;
    const real = (...args) =>
      run("git", ["-c", "user.name=t", "-c", "user.email=t@example.com", ...args], { cwd: dir }).text;
    for (const line of ["init -q", "add .", "commit -qm first", "gc -q"]) real(...line.split(" "));
    fs.writeFileSync(`${dir}/a.txt`, "two");
    real("commit", "-qam", "second");
    fs.writeFileSync(`${dir}/new.txt`, "");
    const inside = { dir: "/project", fs: (await archiveOf(cwd, format)).fs };

    const oids = (await git.log(inside)).map(({ oid }) => oid);
    expect(oids).toEqual(real("rev-list", "HEAD").trim().split("\n"));
    const read = async (oid) => textOf((await git.readBlob({ ...inside, oid, filepath: "a.txt" })).blob);
    expect(await Promise.all(oids.map(read))).toEqual(["two", "one"]);
    expect(await git.listFiles(inside)).toEqual(["a.txt", "link"]);
    expect(await git.status({ ...inside, filepath: "new.txt" })).toBe("*added");
    await expect(git.tag({ ...inside, ref: "v1" })).rejects.toMatchObject({ code: "EROFS" });
  });

  test("serve-handler serves pages, ranges, links and listings", async () => {
    const site = await archiveOf(scratch(SITE), format);
    const config = { public: "/", symlinks: true, etag: true };
    const server = http.createServer((request, response) => handler(request, response, config, site));
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    const get = (path, headers) => fetch(`http://127.0.0.1:${server.address().port}${path}`, { headers });

    expect([await (await get("/")).text(), await (await get("/styles/deep/b.css")).text()]).toEqual(["<p>hi", "b{}"]);
    expect(sameBytes(await (await get("/film.mp4")).bytes(), FILM)).toBe(true);
    const part = await get("/film.mp4", { range: "bytes=200000-200099" });
    expect([part.status, await part.bytes()]).toEqual([206, FILM.subarray(200_000, 200_100)]);
    const { files } = await (await get("/css/deep", { accept: "application/json" })).json();
    expect(files.map(({ base }) => base)).toContain("b.css");
    expect((await get("/none")).status).toBe(404);
  });
});
