// The packed file, run as people ship it. docs/runtimes.md states what this proves.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import * as esbuild from "esbuild";
import { chromium } from "playwright-core";
import { findTool, prose, scratch } from "testkit";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { createProject, install, packInto, runIn, tool } from "./project.ts";

const project = createProject();
const CONTENT = prose(20_000);

/** Commands that pack the file `a`, chosen to reach each decoder and library that is loaded on demand. */
const SAMPLES = {
  ...Object.fromEntries(
    ["LZMA2", "LZMA", "PPMd", "BZip2", "Deflate", "Deflate64"].map((method) => [
      `${method}.7z`,
      `7z a -m0=${method} $0 a`,
    ]),
  ),
  ...Object.fromEntries(["BCJ", "BCJ2", "Delta:2"].map((filter) => [`${filter}.7z`, `7z a -mf=${filter} $0 a`])),
  ...Object.fromEntries(
    ["LZMA", "PPMd", "BZip2", "Deflate64"].map((method) => [`${method}.zip`, `7z a -mm=${method} $0 a`]),
  ),
  "aes.7z": "7z a -psecret -mhe $0 a",
  "aes.zip": "7z a -psecret -mem=AES256 $0 a",
  "shift-jis.zip": String.raw`name=$(printf '\223\372'); cp a $name; LC_ALL=C zip $0 $name`,
  "sha256.tar.xz": "tar c a | xz --check=sha256 >$0",
  "a.xar": "bsdtar acf $0 a",
  "a.cab": "gcab -cz $0 a",
};

let expected = {};
let expectedAnywhere = {};

beforeAll(() => {
  // The optional peer is the harder case for a bundler when it is there.
  install(project, packInto(project), "@napi-rs/xattr@1.0.3");
  fs.cpSync(`${import.meta.dirname}/programs`, project, { recursive: true });
  fs.writeFileSync(`${project}/a`, CONTENT);
  const samples = Object.entries(SAMPLES).map(([name, command]) => {
    runIn(project, "sh", "-c", command, name);
    return [name, fs.readFileSync(`${project}/${name}`, "base64")];
  });
  fs.writeFileSync(`${project}/samples.js`, `export default ${JSON.stringify(Object.fromEntries(samples))};`);
  fs.mkdirSync(`${project}/first`);
  expected = JSON.parse(runIn(`${project}/first`, "node", "../importing.js").text);
  expectedAnywhere = Object.fromEntries(
    Object.entries(expected).filter(([name]) => /^(write|read|encrypt|convert)/.test(name)),
  );
}, 300_000);

function expectToWork(cwd, ...command) {
  const { text, stderr } = runIn(cwd, ...command);
  const awayFromThePeer = { "keep attributes": expect.stringMatching(/^unsupported: .*@napi-rs\/xattr/) };
  expect(JSON.parse(text)).toEqual({ ...expected, ...(!cwd.startsWith(project) && awayFromThePeer) });
  expect(stderr).toBe("");
}

test("the run that the others are compared with is right", () => {
  expect(Object.entries(expected).filter(([, result]) => result.startsWith("FAILED"))).toEqual([]);
  const digest = createHash("sha256").update(CONTENT).digest("base64");
  for (const name in SAMPLES)
    expect(expected[`read ${name}`]).toBe(`${name === "shift-jis.zip" ? "日" : "a"} ${digest}`);
  expect(expected).toMatchObject({
    "pack a tree": '[[".ignore","a.txt"],[]]',
    "keep attributes": "7",
    download: "over HTTP",
    "call synchronously": "a.txt",
  });
  expect(expectedAnywhere).toHaveProperty("write zip");
});

describe("installed", () => {
  const DENO = ["@deno/linux-x64-glibc/deno", "run", "--allow-all", "--no-lock"];

  test.each([
    ["require on this Node", [undefined], "requiring.cjs"],
    ["require on Node 20.0, which gets CommonJS", ["node-oldest/bin/node"], "requiring.cjs"],
    ["import on Node 20.0", ["node-oldest/bin/node"], "importing.js"],
    ["import on the newest Node LTS", ["node-newest/bin/node"], "importing.js"],
    ["Bun", ["@oven/bun-linux-x64/bin/bun", "--no-install"], "importing.js"],
    ["Deno", DENO, "importing.js"],
  ])("%s", (_, [runtime, ...flags], file) => {
    const command = [runtime ? tool(runtime) : "node", ...flags];
    const cwd = fs.mkdtempSync(`${project}/run-`);
    expectToWork(cwd, ...command, `../${file}`);
    runIn(cwd, ...command, "../node_modules/raft-archive/dist/raft.js", "convert", "tree.zip", "tree.tar.xz");
    expect(runIn(cwd, "tar", "tf", "tree.tar.xz").text).toContain("tree/a.txt");
  });

  test("require and import give one library where Node allows it", () => {
    const program = 'import("raft-archive").then((one) => console.log(one.pack === require("raft-archive").pack))';
    expect(runIn(project, "node", "--input-type=commonjs", "-e", program).text).toBe("true\n");
  });
});

async function bundle(options) {
  const result = await esbuild.build({
    absWorkingDir: project,
    bundle: true,
    metafile: true,
    logLevel: "silent",
    ...options,
  });
  expect(result.warnings).toEqual([]);
  return result;
}

describe("bundled, and run away from node_modules", () => {
  test.each([
    ["cjs", "requiring.cjs", "out.cjs", false],
    ["esm", "importing.js", "out.mjs", true],
  ])("esbuild, format %s", async (format, entry, name, minify) => {
    const cwd = scratch();
    const { metafile } = await bundle({
      entryPoints: [entry],
      platform: "node",
      format,
      minify,
      outfile: `${cwd}/${name}`,
    });
    expect(Object.keys(metafile.inputs).filter((file) => /napi-rs|dist\/cjs/.test(file))).toEqual([]);
    expectToWork(cwd, "node", name);
  });

  test("ncc", () => {
    const cwd = scratch();
    runIn(project, "node", tool("@vercel/ncc/dist/ncc/cli.js"), "build", "importing.js", "--no-cache", "-o", cwd);
    expect(fs.readdirSync(cwd).filter((name) => !/(index\.js|package\.json)$/.test(name))).toEqual([]);
    expectToWork(cwd, "node", "index.js");
  });

  test("Vite, in Chromium", async () => {
    const site = scratch();
    fs.writeFileSync(`${project}/index.html`, '<script type="module" src="./page.js"></script>');
    const { stderr } = runIn(project, "node", tool("vite/bin/vite.js"), "build", "--outDir", site, "--emptyOutDir");
    expect(stderr).toBe("");
    const args = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"];
    const browser = await chromium.launch({ executablePath: findTool("chromium"), args });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.route("**/*", (route) =>
      route.fulfill({ path: path.join(site, new URL(route.request().url()).pathname) }),
    );
    await page.goto("http://localhost/index.html");
    expect(await page.evaluate("results")).toEqual(expectedAnywhere);
  });

  test("Cloudflare Workers, with no Node compatibility", async () => {
    const cwd = scratch();
    // As Wrangler bundles.
    const conditions = ["workerd", "worker", "browser"];
    await bundle({ entryPoints: ["worker.js"], format: "esm", conditions, loader: { ".wasm": "copy" }, outdir: cwd });
    const modules = fs
      .readdirSync(cwd)
      .map((name) => ({ type: name.endsWith(".wasm") ? "CompiledWasm" : "ESModule", path: `${cwd}/${name}` }))
      .sort((a, b) => b.type.localeCompare(a.type));
    const { Miniflare } = createRequire(import.meta.url)(tool("miniflare"));
    const settings = { compatibilityDate: "2026-07-01", cf: false, telemetry: { enabled: false } };
    const worker = new Miniflare({ modules, modulesRoot: cwd, ...settings });
    onTestFinished(() => worker.dispose());
    expect(await (await worker.dispatchFetch("http://localhost/")).json()).toEqual(expectedAnywhere);
    fs.writeFileSync(
      `${cwd}/a.zip`,
      new Uint8Array(await (await worker.dispatchFetch("http://localhost/a.zip")).arrayBuffer()),
    );
    expect(runIn(cwd, "unzip", "-t", "a.zip").text).toMatch(/a\.txt +OK/);
  });
});
