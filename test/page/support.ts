import http from "node:http";
import { onTestFinished } from "vitest";
import { openPage } from "../support/browser.ts";

export const fileOf = (name, bytes) => ({ name, mimeType: "", buffer: Buffer.from(bytes) });
export const row = (page, name) => page.locator("#entries button", { hasText: name });
export const shows = (page, selector, text) => page.locator(selector, { hasText: text }).waitFor();

/** A raft file of `[path, text]` pairs. */
export const raftOf = (pairs) =>
  `RAFT/1\n\n${pairs.map(([path, text]) => `${path}\n${text.length}\n${text}\n\n`).join("")}`;

export async function openWith(files, options) {
  const page = await openPage("index.html", options);
  await page.setInputFiles("#open", files);
  return page;
}

export async function openUrl(page, url) {
  await page.click("#open-url");
  await page.fill("#url", url);
  await page.keyboard.press("Enter");
}

export async function downloadBy(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return { name: download.suggestedFilename(), file: await download.path() };
}

/** The downloads from now on. */
export function downloadsOf(page) {
  const downloads = [];
  page.on("download", (download) => downloads.push(download));
  return downloads;
}

/** Serves `bytes` to any origin. Between `hold` and `release`, a reply stops half way. */
export async function serve(name, bytes) {
  let gate = null;
  const site = { bytes: Buffer.from(bytes), hold: () => (gate = new Promise((open) => (site.release = open))) };
  const server = http.createServer(async ({ url }, response) => {
    const { bytes } = site;
    response.setHeader("access-control-allow-origin", "*").setHeader("cache-control", "no-store");
    if (url !== `/${encodeURIComponent(name)}`) return response.writeHead(404).end();
    response.writeHead(200, { "content-length": bytes.length }).write(bytes.subarray(0, bytes.length >> 1));
    await gate;
    response.end(bytes.subarray(bytes.length >> 1));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return Object.assign(site, { url: `http://127.0.0.1:${server.address().port}/${encodeURIComponent(name)}` });
}
