// Runs each program of docs/recipes.md as it is printed, and plays the world around it.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import {
  failureOf,
  noise,
  pack,
  ROOT,
  readPage,
  recipe,
  run,
  scratch,
  snapshot,
  testWith,
  texts,
  unpack,
} from "testkit";
import { expect, onTestFinished, test, vi } from "vitest";
import { serve } from "../packages/http/test/server.ts";

const projectWith = (program, files) =>
  scratch({ "recipe.mjs": program, "node_modules/raft-archive": { link: ROOT }, ...files });

async function runIn(cwd, { args = [], env } = {}) {
  const options = { cwd, env: { ...process.env, ...env } };
  const { stdout, stderr } = await promisify(execFile)(process.execPath, ["recipe.mjs", ...args], options);
  expect(stderr).toBe("");
  return stdout;
}

async function listen(handler) {
  const server = http.createServer(handler).listen(0, "localhost");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  return { server, port: server.address().port };
}

/** Starts a recipe that is a server, and returns its address. */
async function serveIn(cwd) {
  const { server, port } = await listen();
  await once(server.close(), "close");
  const child = spawn(process.execPath, ["recipe.mjs"], { cwd, env: { ...process.env, PORT: port }, stdio: "inherit" });
  onTestFinished(() => void child.kill());
  const url = `http://localhost:${port}/`;
  await vi.waitFor(async () => (await fetch(url)).arrayBuffer(), { timeout: 30_000 });
  return url;
}

const handlerOf = async (program) => (await import(pathToFileURL(`${projectWith(program)}/recipe.mjs`))).default;

async function zipIn(response) {
  const bytes = await response.bytes();
  expect(response.headers.get("content-length")).toBe(String(bytes.length));
  return texts(bytes);
}

const RECIPES = {
  async "Answer a request with a zip"([onNode, asResponse]) {
    const url = await serveIn(projectWith(onNode, { "photos/a.jpg": "one", "photos/é/b.jpg": "two" }));
    expect(await zipIn(await fetch(url))).toEqual({ "photos/a.jpg": "one", "photos/é/b.jpg": "two" });
    const response = await (await handlerOf(asResponse)).fetch(new Request("http://localhost/"));
    expect(await zipIn(response)).toEqual({
      "hello.txt": "Hello from http://localhost/",
      "data/numbers.json": "[1,2]",
    });
  },

  async "Serve a site from an archive"([program]) {
    const film = Buffer.from(noise(2_500_000));
    const files = Object.entries({ "index.html": "<p>hi", "é/a film.mp4": film, "empty.css": "" });
    const archive = await pack(
      files.map(([path, content]) => ({ path, content })),
      { format: "raft.gz" },
    );
    const url = await serveIn(projectWith(program, { "site.raft.gz": archive, secret: "x" }));
    async function get(path, range) {
      const response = await fetch(url + path, { headers: range && { range: `bytes=${range}` } });
      return [
        response.status,
        response.headers.get("content-range"),
        Buffer.from(await response.bytes()).toString("latin1"),
      ];
    }
    expect([await get("?q"), await get("empty.css")]).toEqual([
      [200, null, "<p>hi"],
      [200, null, ""],
    ]);
    for (const [range, start, end] of [
      ["2097100-2097199", 2_097_100, 2_097_199],
      ["-9", 2_499_991, 2_499_999],
      ["2499990-", 2_499_990, 2_499_999],
    ]) {
      expect(await get("é/a film.mp4", range)).toEqual([
        206,
        `bytes ${start}-${end}/2500000`,
        film.toString("latin1", start, end + 1),
      ]);
    }
    expect(await get("index.html", "5-")).toEqual([416, "bytes */5", ""]);
    await failureOf(get("%"));
    for (const path of ["none", "é", "..%2fsecret"]) expect((await get(path))[0]).toBe(404);
  },

  async "Download a release and extract it"([program]) {
    const release = await pack([{ path: "tool-1.2.3/bin/tool", content: "x" }], { format: "tgz" });
    const store = await listen(({ headers }, response) =>
      response.writeHead(headers.authorization ? 400 : 200).end(release),
    );
    const location = `http://localhost:${store.port}/signed`;
    const api = await listen(({ headers }, response) =>
      response.writeHead(headers.authorization === "Bearer t0k" ? 302 : 404, { location }).end(),
    );
    const cwd = projectWith(program);
    await runIn(cwd, { env: { RELEASE_URL: `http://localhost:${api.port}/latest`, TOKEN: "t0k" } });
    expect(Object.keys(snapshot(`${cwd}/vendor/tool`))).toEqual(["bin", "bin/tool"]);
  },

  async "Fetch one file of a large remote archive"([program]) {
    const entries = Object.entries({
      before: noise(5_000_000),
      "docs/a.md": "Hello\n",
      after: noise(5_000_000, 2),
    }).map(([path, content]) => ({ path, content }));
    const { url, traffic } = await serve(await pack(entries, { format: "raft.gz" }));
    expect(await runIn(projectWith(program), { args: [url, "docs/a.md"] })).toBe("Hello\n");
    expect(traffic.ranges.map(([start, end]) => end - start < 1_100_000)).toEqual([true, true]);
  },

  async "Read one file from an npm tarball"([program]) {
    const entries = [
      { path: "package/lib/package.json", content: "{}" },
      { path: "package/package.json", content: '{"name":"left-pad","version":"1.3.0"}' },
    ];
    const cwd = projectWith(program, { "a.tgz": await pack(entries, { format: "tgz" }) });
    expect(await runIn(cwd, { args: ["a.tgz"] })).toBe("left-pad 1.3.0\n");
  },

  async "Pack a project reproducibly"([program]) {
    const names = [".env", ".git/HEAD", "dist/a.js", "src/a.ts", "src/a.log"];
    const files = Object.fromEntries(names.map((name) => [`project/${name}`, ""]));
    const cwd = projectWith(program, { ...files, "project/.gitignore": ".env\n/dist\n*.log\n" });
    const build = () => runIn(cwd).then(() => fs.readFileSync(`${cwd}/app-1.0.0.tar.gz`));
    const first = await build();
    expect(Object.keys(await texts(first))).toEqual(["app-1.0.0/.gitignore", "app-1.0.0/src/a.ts"]);
    fs.utimesSync(`${cwd}/project/src/a.ts`, 5, 5);
    expect(await build()).toEqual(first);
  },

  async "Unpack in a build script"([program]) {
    const files = {
      "package/package.json": '{ "version": "1.2.0" }',
      "package/svg/a.svg": "<svg/>",
      "package/b.js": "",
    };
    const cwd = projectWith(program, files);
    run("tar", ["czf", "icons.tgz", "package"], { cwd });
    // A build runs again and again.
    await runIn(cwd);
    await runIn(cwd);
    expect(snapshot(`${cwd}/build/icons-1.2.0`)).toEqual(snapshot(`${cwd}/package/svg`));
  },

  async "Strings to an archive, and back"([program]) {
    expect(await runIn(projectWith(program))).toBe("a.txt hi\ndocs/b.md # B\n");
  },

  async "Accept an upload from a stranger"([program]) {
    const cwd = projectWith(program);
    const url = await serveIn(cwd);
    async function upload(body) {
      const response = await fetch(url, { method: "POST", body });
      return [response.status, await response.text()];
    }
    const link = { path: "link", type: "symlink", linkTarget: "/etc" };
    const [status, folder] = await upload(await pack([{ path: "a", content: "x" }, link], { format: "zip" }));
    expect([status, fs.readdirSync(`${cwd}/${folder}`)]).toEqual([200, ["a"]]);
    // It is refused at its first header, and the answer must still arrive.
    const huge = await pack([{ path: "big", content: new Uint8Array(20_000_001) }], { format: "tar" });
    expect(await upload(huge.subarray(0, 5_000_000))).toEqual([400, expect.stringContaining("bytes in one entry")]);
    expect(await upload(await pack([{ path: "../out" }], { format: "tgz" }))).toEqual([
      400,
      expect.stringContaining(".."),
    ]);
    expect(await upload("RAFT/1\n\na\n1\nx\n\n")).toEqual([400, expect.stringContaining("the format is raft")]);
    expect(fs.readdirSync(cwd)).toEqual(["node_modules", "recipe.mjs", folder]);
  },

  async "Convert an upload in flight"([program]) {
    const handler = await handlerOf(program);
    const post = (body) => handler.fetch(new Request("http://localhost/", { method: "POST", body }));
    const tar = await pack([{ path: "a", content: noise(100_000) }], { format: "tgz" });
    const bytes = await (await post(tar)).bytes();
    expect([bytes[0], await unpack(bytes, { readAs: "raft" })]).toMatchObject([0x1f, [{ path: "a", size: 100_000 }]]);
    const cut = post(tar.subarray(0, -5)).then((response) => response.bytes());
    expect(await failureOf(cut)).toMatchObject({ code: "truncated" });
  },

  async "Change one file in a .docx or .jar"([program]) {
    const parts = { "[Content_Types].xml": "<Types/>", "word/document.xml": "<t>DRAFT</t>", "word/styles.xml": "<s/>" };
    const entries = Object.entries(parts).map(([path, content]) => ({ path, content }));
    const cwd = projectWith(program, { "letter.docx": await pack(entries, { format: "zip" }) });
    await runIn(cwd);
    const changed = { ...parts, "word/document.xml": "<t>FINAL</t>" };
    expect(Object.entries(await texts(`${cwd}/letter.docx`))).toEqual(Object.entries(changed));
  },
};

test.each(Object.keys(RECIPES))("%s", (heading) => RECIPES[heading](recipe(heading)));

const WITH_7Z = "Protect a zip with a password";
const IN_CHROMIUM = "Zip files that a user picked";

testWith("7z")(WITH_7Z, async () => {
  const cwd = projectWith(recipe(WITH_7Z)[0], { "photos/a.jpg": "one" });
  await runIn(cwd, { env: { ZIP_PASSWORD: "sécret" } });
  expect(run("7z", ["l", "-slt", "photos.zip"], { cwd }).text).toContain("AES-256");
  expect(run("7z", ["x", "-so", "-psécret", "photos.zip"], { cwd }).text).toBe("one");
});

test("no recipe goes untested", () => {
  const headings = [...readPage("docs/recipes.md").matchAll(/^## (.*)/gm)].map(([, heading]) => heading);
  expect(headings.sort()).toEqual([...Object.keys(RECIPES), WITH_7Z, IN_CHROMIUM].sort());
});
