// The example page, used as a person would.
import fs from "node:fs";
import zlib from "node:zlib";
import { attempt, diff, join, noise, pack, prose, ROOT, run, scratch, testWith, texts } from "testkit";
import { afterAll, expect, test } from "vitest";
import { closeBrowser, openPage } from "./support/browser.ts";

afterAll(closeBrowser);

const fileOf = (name, bytes) => ({ name, mimeType: "", buffer: Buffer.from(bytes) });
const row = (page, name) => page.locator("#entries button", { hasText: name });
const shows = (page, selector, text) => page.locator(selector, { hasText: text }).waitFor();

async function openWith(files, options) {
  const page = await openPage("index.html", options);
  await page.setInputFiles("#open", files);
  return page;
}

async function downloadBy(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return { name: download.suggestedFilename(), file: await download.path() };
}

test("its types agree with those of the built package", () => {
  const { status, text } = attempt(`${ROOT}/node_modules/.bin/tsc`, ["-p", `${ROOT}/examples/browser`]);
  expect({ status, text }).toEqual({ status: 0, text: "" });
});

testWith(
  "chromium",
  "tar",
  "unzip",
)("it lists, previews, saves and converts an archive", async () => {
  const long = prose(300_000);
  const cwd = scratch({
    "site/a.txt": "<b>text stays text</b>",
    "site/long.txt": long,
    "site/link": { link: "a.txt" },
  });
  fs.linkSync(`${cwd}/site/a.txt`, `${cwd}/site/hard`);
  run("tar", ["-czf", "site.tar.gz", "--sort=name", "site"], { cwd });
  const page = await openWith(`${cwd}/site.tar.gz`);
  await shows(page, "#summary", "tar + gzip · 5 entries · 293.0 KiB");
  await row(page, "site/hard").click();
  await shows(page, "#preview pre", "<b>text stays text</b>");
  await page.keyboard.press("ArrowDown");
  await shows(page, "#preview-note", "The first 128.0 KiB are shown");
  const saved = await downloadBy(page, "#save");
  expect([saved.name, Buffer.compare(fs.readFileSync(saved.file), long)]).toEqual(["long.txt", 0]);

  for (const format of ["raft.gz", "tar.gz", "zip"]) {
    await page.selectOption("#format", format);
    const { name, file } = await downloadBy(page, "#download");
    expect([name, await diff(file, `${cwd}/site.tar.gz`)]).toEqual([`site.${format}`, []]);
    if (format === "zip") run("unzip", ["-t", file]);
  }
  await page.fill("#filter", "HARD site");
  await shows(page, "#summary", "1 of 5 entries");
  await page.check("#only-shown");
  expect(await texts((await downloadBy(page, "#download")).file)).toEqual({ "site/hard": "<b>text stays text</b>" });
});

testWith("chromium", "7z")("it packs a dropped folder with a password, and asks for that on opening", async () => {
  const cwd = scratch({ "notes/a.txt": "one", "notes/deep/b.txt": "two", "notes/empty": null });
  const page = await openPage("index.html");
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [`${cwd}/notes`], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await session.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
  }
  await shows(page, "#summary", "to pack · 5 entries · 6 B");
  await page.selectOption("#format", "zip");
  await page.fill("#lock", "pässword");
  const { name, file } = await downloadBy(page, "#download");
  expect(name).toBe("notes.zip");
  expect(attempt("7z", ["t", "-pwrong", file]).status).not.toBe(0);
  run("7z", ["x", "-ppässword", `-o${cwd}/out`, file]);
  expect(await diff(`${cwd}/out/notes`, `${cwd}/notes`)).toEqual([]);

  await page.setInputFiles("#open", fileOf(name, fs.readFileSync(file)));
  await row(page, "b.txt").click();
  for (const [question, password] of [
    ["Password for notes.zip", "wrong"],
    ["Wrong password", "pässword"],
  ]) {
    await shows(page, "#unlock", question);
    await page.fill("#key", password);
    await page.keyboard.press("Enter");
  }
  await shows(page, "#preview pre", "two");
});

testWith("chromium")("it takes a bare .gz, a file that is no archive, a name twice and a cut archive", async () => {
  const page = await openWith(fileOf("note.txt.gz", zlib.gzipSync("hello\n")));
  await shows(page, "#summary", /1 entry$/);
  await row(page, "note.txt").click();
  await shows(page, "#preview pre", "hello");

  await page.setInputFiles("#open", fileOf("plain.txt", "words"));
  await shows(page, "#status", "It can be packed instead");
  expect(await texts((await downloadBy(page, "#download")).file)).toEqual({ "plain.txt": "words" });

  await page.setInputFiles("#open", fileOf("cut.raft", "RAFT/1\n\nx\n3\nold\n\nx\n3\nnew\n\ny\n99\ncut"));
  await shows(page, "#status.failed", "y: the input is truncated");
  for (const [index, text] of ["old", "new"].entries()) {
    await row(page, "x").nth(index).click();
    await shows(page, "#preview pre", text);
  }
});

testWith("chromium")("at 390 px nothing is clipped, and an SVG is an image that runs no script", async () => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><script>top.ran = 1</script></svg>';
  const entries = [{ path: `${"very-long".repeat(12)}/<img src=x>\u202egvs.svg`, content: svg }];
  const viewport = { width: 390, height: 700 };
  const page = await openWith(fileOf("a.raft", await pack(entries, { format: "raft" })), { viewport });
  await row(page, "<img src=x>\\u202egvs.svg").click();
  await page.locator("#preview img").waitFor();
  await page.selectOption("#format", "zip");
  const seen = await page.evaluate(() => ({
    width: document.querySelector("#preview img").naturalWidth,
    ran: "ran" in window,
    clipped: [...document.querySelectorAll("html, body *:not(input)")]
      .filter((one) => one.scrollWidth > one.clientWidth + 1 || one.getBoundingClientRect().right > 390)
      .map((one) => one.outerHTML),
  }));
  expect(seen).toEqual({ width: 9, ran: false, clipped: [] });
  expect(await page.locator("#entries small").textContent()).toBe(`${svg.length} B`);
});

testWith("chromium")("of 100,000 entries it draws only those in view, and reaches the last", async () => {
  const frames = Array.from({ length: 100_000 }, (_, index) => `files/${index}.txt\n6\n${`${index}`.padEnd(6)}\n\n`);
  const page = await openWith(fileOf("many.raft.gz", zlib.gzipSync(`RAFT/1\n\n${frames.join("")}`)));
  await shows(page, "#summary", "100,000 entries · 585.9 KiB");
  await page.locator("#entries").evaluate((list) => list.scrollTo(0, list.scrollHeight));
  await row(page, "files/99999.txt").click();
  await shows(page, "#preview pre", "99999");
  expect(await page.locator("#entries li").count()).toBeLessThanOrEqual(300);
  await page.fill("#filter", "/5432");
  await shows(page, "#summary", "11 of 100,000 entries");
});

testWith("chromium")("a download shows its progress, can be cancelled, and leaves the page usable", async () => {
  const cwd = scratch({ small: "one", large: join(...Array(100).fill(noise(1_000_000))) });
  const page = await openPage("index.html");
  const downloads = [];
  page.on("download", (download) => downloads.push(download));
  await page.setInputFiles("#pack", [`${cwd}/large`, `${cwd}/small`]);
  await page.click("#download");
  await page.waitForFunction(() => document.querySelector("#progress").value > 0);
  await page.click("#cancel");
  await shows(page, "#status", "Cancelled");
  await page.fill("#filter", "small");
  await page.check("#only-shown");
  expect(await texts((await downloadBy(page, "#download")).file)).toEqual({ small: "one" });
  expect(downloads.length).toBe(1);
});
