// Deflate, inflate and zip in Chromium, on a sample of the tree.
import fs from "node:fs";
import http from "node:http";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import { chromium } from "playwright-core";
import { median, shell, table } from "./measure.js";

const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
const EVERY_NTH_FILE = 8;

async function serve(cwd) {
  const entryPoints = [fileURLToPath(new URL("page.js", import.meta.url))];
  const { outputFiles } = await esbuild.build({ entryPoints, bundle: true, write: false, logLevel: "error" });
  const bodies = {
    "/": '<!doctype html><meta charset="utf-8"><script src="page.js"></script>',
    "/page.js": outputFiles[0].text,
    "/sample.tar": fs.readFileSync(`${cwd}/sample.tar`),
  };
  const server = http.createServer(({ url }, response) => response.end(bodies[url]));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return server;
}

export async function browser({ cwd, rounds }) {
  const list = `find . -type f -printf '%P\\n' | sort | awk 'NR % ${EVERY_NTH_FILE} == 1'`;
  const count = Number(shell(`cd tree && ${list} | tee ../list | wc -l && bsdtar -cf ../sample.tar -T ../list`, cwd));
  const size = Math.round(fs.statSync(`${cwd}/sample.tar`).size / 1e6);
  const server = await serve(cwd);
  const instance = await chromium.launch({ executablePath: shell("command -v chromium").trim(), args: QUIET });
  try {
    const page = await instance.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    const times = await page.evaluate((times) => globalThis.measure(times), rounds);
    const names = [...new Set(Object.values(times).flatMap(Object.keys))];
    const sample = `${count.toLocaleString("en")} files, ${size} MB`;
    const row = table(`In Chromium ${Number.parseInt(instance.version(), 10)}, in ms: ${sample}`, ["Job", ...names]);
    for (const [job, runs] of Object.entries(times)) {
      row([job, ...names.map((name) => (runs[name] ? median(runs[name]).toFixed(0) : ""))]);
    }
  } finally {
    await instance.close();
    server.close().closeAllConnections();
  }
}
