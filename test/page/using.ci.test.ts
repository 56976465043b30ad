// The example page, used as a person would.
import fs from "node:fs";
import zlib from "node:zlib";
import { pack } from "raft-archive";
import { attempt, diff, join, noise, prose, ROOT, run, scratch, testWith, texts } from "testkit";
import { afterAll, expect, test } from "vitest";
import { closeBrowser, openPage } from "../support/browser.ts";
import { downloadBy, downloadsOf, fileOf, openUrl, openWith, row, serve, shows } from "./support.ts";

afterAll(closeBrowser);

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
  await shows(page, "#notice", "Cannot open plain.txt: not a recognised archive");
  expect([await page.isVisible("#entries"), await page.isVisible("#download")]).toEqual([false, false]);
  await page.click("#pack-instead");
  expect(await texts((await downloadBy(page, "#download")).file)).toEqual({ "plain.txt": "words" });

  await page.setInputFiles("#open", fileOf("cut.raft", "RAFT/1\n\nx\n3\nold\n\nx\n3\nnew\n\ny\n99\ncut"));
  await shows(page, "#notice", "y: the input is truncated");
  for (const [index, text] of ["old", "new"].entries()) {
    await row(page, "x").nth(index).click();
    await shows(page, "#preview pre", text);
  }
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
  const downloads = downloadsOf(page);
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

testWith("chromium")("it opens a URL, and names the cause when that fails or gives another archive", async () => {
  const site = await serve("my site.zip", await pack({ "a.txt": "one", "b.txt": "two" }, { format: "zip" }));
  const page = await openPage("index.html");
  await openUrl(page, `${site.url}x`);
  await shows(page, "#notice", /Cannot open my site.zipx: .*404/);
  await openUrl(page, site.url);
  await row(page, "b.txt").click();
  await shows(page, "#preview pre", "two");
  const { name, file } = await downloadBy(page, "#download");
  expect([name, await texts(file)]).toEqual(["my site.raft.gz", { "a.txt": "one", "b.txt": "two" }]);
  site.bytes = Buffer.from(await pack({ "a.txt": "one", "c.txt": "new" }, { format: "zip" }));
  await page.click("#save");
  await shows(page, "#status .failed", "b.txt was not saved: the archive has changed");
});

testWith("chromium")("each row previews its own content, where its path leads to another entry", async () => {
  const pairs = [
    ["x", "first"],
    ["../x", "unsafe"],
    ["./x", "last"],
    ["d", "displaced"],
    ["d/e", "inner"],
  ];
  const entries = pairs.map(([path, content]) => ({ path, content }));
  const page = await openWith(fileOf("odd.tar", await pack(entries, { format: "tar" })));
  await shows(page, "#summary", "5 entries ·");
  for (const [index, [, text]] of pairs.entries()) {
    await page.locator("#entries button").nth(index).click();
    await shows(page, "#preview pre", text);
  }
});

testWith("chromium")("files to pack gather, and one that has changed is named and can be picked again", async () => {
  const cwd = scratch({ a: "one", empty: "", large: noise(1_500_000) });
  const page = await openPage("index.html");
  for (const name of ["a", "empty", "large"]) await page.setInputFiles("#pack", `${cwd}/${name}`);
  await shows(page, "#summary", "3 entries");
  for (const name of ["a", "empty", "large"]) {
    fs.writeFileSync(`${cwd}/${name}`, "new");
    fs.utimesSync(`${cwd}/${name}`, 1e9, 1e9);
    await page.click("#download");
    await shows(page, "#status .failed", `${name}: the file has changed`);
    await page.setInputFiles("#pack", `${cwd}/${name}`);
    await shows(page, "#status", `Replaced the earlier ${name}.`);
  }
  expect(await texts((await downloadBy(page, "#download")).file)).toEqual({ a: "new", empty: "new", large: "new" });
  await page.click("#clear");
  await page.setInputFiles("#pack", `${cwd}/a`);
  await row(page, "a").click();
  await shows(page, "#summary", "1 entry");
  expect(fs.readFileSync((await downloadBy(page, "#save")).file, "utf8")).toBe("new");
});

testWith("chromium")("after a wrong password and Not now, the next question is a clean one", async () => {
  const page = await openWith(fileOf("s.zip", await pack({ a: "secret" }, { format: "zip", password: "right" })));
  await row(page, "a").click();
  await page.fill("#key", "wrong");
  await page.keyboard.press("Enter");
  await shows(page, "#unlock", "Wrong password");
  await page.click("#unlock button:has-text('Not now')");
  await shows(page, "#preview-note", "needs its password");
  await page.click("#save");
  await shows(page, "#unlock-reason", /^Password for s.zip$/);
  expect(await page.inputValue("#key")).toBe("");
  await page.fill("#key", "right");
  expect(fs.readFileSync((await downloadBy(page, "#unlock .primary")).file, "utf8")).toBe("secret");
});
