import fs from "node:fs";
import http from "node:http";
import os from "node:os";
import path from "node:path";
import * as esbuild from "esbuild";
import { chromium } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { findTool, ROOT } from "./system.ts";

const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };

let started = null;

/** Opens the example's index.html, or blank.html, in Chromium. The library is at /dist/library.js. */
export async function openPage(name, options = {}) {
  started ??= start();
  const { browser, server } = await started;
  const page = await browser.newPage({ viewport: { width: 1100, height: 640 }, ...options });
  onTestFinished(() => page.close());
  await page.goto(`http://127.0.0.1:${server.address().port}/${name}`);
  return page;
}

export async function closeBrowser() {
  if (!started) return;
  const { browser, server, site } = await started;
  started = null;
  await browser.close();
  server.close().closeAllConnections();
  fs.rmSync(site, { recursive: true });
}

async function start() {
  const site = fs.mkdtempSync(path.join(os.tmpdir(), "raft-site-"));
  fs.cpSync(`${ROOT}/examples/browser`, site, { recursive: true });
  fs.writeFileSync(`${site}/blank.html`, "<!doctype html>");
  const source = "examples/browser/src";
  const { warnings } = await esbuild.build({
    entryPoints: { page: `${source}/page.ts`, worker: `${source}/worker.ts`, library: "dist/browser/index.js" },
    absWorkingDir: ROOT,
    bundle: true,
    format: "esm",
    splitting: true,
    outdir: `${site}/dist`,
    logLevel: "silent",
  });
  expect(warnings.map(({ text }) => text)).toEqual([]);
  const server = http.createServer(({ url }, response) =>
    fs.readFile(path.join(site, url), (error, bytes) =>
      response.writeHead(error ? 404 : 200, { "content-type": TYPES[path.extname(url)] ?? "text/plain" }).end(bytes),
    ),
  );
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const browser = await chromium.launch({ executablePath: findTool("chromium"), args: QUIET });
  return { browser, server, site };
}
