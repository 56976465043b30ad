// The example page says "Saved" only of the file that was asked for.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { pack } from "raft-archive";
import { attempt, noise, scratch, testWith, texts } from "testkit";
import { afterAll, expect } from "vitest";
import { closeBrowser, openPage } from "../support/browser.ts";
import { downloadBy, downloadsOf, fileOf, openUrl, openWith, raftOf, row, serve, shows } from "./support.ts";

afterAll(closeBrowser);

const PAIRS = Array.from({ length: 40 }, (_, index) => [
  `${index % 2 ? "odd" : "even"}/${index}`,
  `${index}`.repeat(30_000),
]);

/** No test can answer the system's dialog, so the page gets a real handle to a file in its origin's own storage. */
const answerPicker = (page) =>
  page.evaluate(() => {
    window.showSaveFilePicker = async ({ suggestedName }) =>
      (await navigator.storage.getDirectory()).getFileHandle(suggestedName, { create: true });
  });

/** The SHA-256 of each file that went that way. */
const pickedFiles = (page) =>
  page.evaluate(async () => {
    const sums = {};
    for await (const [name, handle] of await navigator.storage.getDirectory()) {
      const sum = await crypto.subtle.digest("SHA-256", await (await handle.getFile()).arrayBuffer());
      sums[name] = btoa(String.fromCharCode(...new Uint8Array(sum)));
    }
    return sums;
  });

for (const when of ["while it lists", "after its listing was cancelled"]) {
  testWith("chromium")(`all that matches is downloaded ${when}`, async () => {
    const site = await serve("slow.raft", raftOf(PAIRS));
    const page = await openPage("index.html");
    site.hold();
    await openUrl(page, site.url);
    await row(page, "odd/1").first().waitFor();
    if (when.includes("cancelled")) await page.click("#cancel");
    await page.fill("#filter", "odd");
    await page.check("#only-shown");
    await shows(page, "#summary", /entries(, incomplete| so far)/);
    const downloads = page.waitForEvent("download");
    await page.click("#download");
    site.release();
    const expected = Object.fromEntries(PAIRS.filter(([path]) => path.startsWith("odd")));
    expect(await texts(await (await downloads).path())).toEqual(expected);
  });
}

testWith("chromium")("a download of nothing is refused, whether or not the list is whole", async () => {
  const site = await serve("slow.raft", raftOf(PAIRS));
  const page = await openPage("index.html");
  const downloads = downloadsOf(page);
  site.hold();
  await openUrl(page, site.url);
  await page.fill("#filter", "absent");
  await page.check("#only-shown");
  await page.click("#download");
  site.release();
  await shows(page, "#status .failed", "was not saved: nothing matches");
  await shows(page, "#summary", "0 of 40 entries ·");
  await page.click("#download");
  await shows(page, "#status .failed", "nothing was downloaded");
  expect(downloads).toEqual([]);
});

testWith("chromium")("a Download and two Saves all arrive, though another archive is opened meanwhile", async () => {
  const site = await serve("slow.raft", raftOf(PAIRS));
  const page = await openPage("index.html");
  const downloads = downloadsOf(page);
  await openUrl(page, site.url);
  await shows(page, "#summary", "40 entries ·");
  site.hold();
  await page.click("#download");
  for (const name of ["even/38", "odd/39"]) {
    await row(page, name).click();
    await page.click("#save");
  }
  await page.setInputFiles("#open", fileOf("next.raft", raftOf([["a", "one"]])));
  site.release();
  for (const name of ["slow.raft.gz", "38", "39"]) await shows(page, "#status p", `Saved ${name} (`);
  await expect.poll(() => downloads.length).toBe(3);
  const pathOf = (name) => downloads.find((one) => one.suggestedFilename() === name).path();
  expect(await texts(await pathOf("slow.raft.gz"))).toEqual(Object.fromEntries(PAIRS));
  for (const index of [38, 39]) expect(fs.readFileSync(await pathOf(`${index}`), "utf8")).toBe(PAIRS[index][1]);
});

testWith("chromium")("a file for which the browser has no room is an error, and then goes to the disk", async () => {
  const content = noise(9_000_000);
  const page = await openWith(`${scratch({ "a.tar": await pack({ big: content }, { format: "tar" }) })}/a.tar`);
  const downloads = downloadsOf(page);
  await answerPicker(page);
  await row(page, "big").click();
  await shows(page, "#preview-note", "binary");
  // Chromium's store when it is full: blobs are still made, and fail when they are read.
  await page.evaluate(() => {
    let room = 5_000_000;
    window.Blob = class extends Blob {
      slice(...range) {
        room -= this.size;
        return room > 0
          ? super.slice(...range)
          : { arrayBuffer: () => Promise.reject(new DOMException("", "NotReadableError")) };
      }
    };
  });
  await page.click("#save");
  await shows(page, "#status .failed", "big was not saved: the browser has no room");
  await page.click("#save");
  await shows(page, "#status", "Saved big (8.6 MiB)");
  expect(await pickedFiles(page)).toEqual({ big: createHash("sha256").update(content).digest("base64") });
  expect(downloads).toEqual([]);
});

testWith("chromium")("an entry of 2.5 GiB goes to the disk, and leaves no file there when it is cut", async () => {
  const page = await openWith(fileOf("cut.raft", `RAFT/1\n\nhuge\n${2.5 * 2 ** 30}\n${"x".repeat(5_000_000)}`));
  await row(page, "huge").click();
  await page.evaluate(() => {
    window.showSaveFilePicker = () => Promise.reject(new DOMException("", "AbortError"));
  });
  await page.click("#save");
  await shows(page, "#status", "Cancelled: huge was not saved");
  await answerPicker(page);
  await page.click("#save");
  await shows(page, "#status .failed", /huge was not saved: .*truncated/);
  expect(await pickedFiles(page)).toEqual({});
});

testWith("chromium", "unzip")(
  "a password can be seen, is told in the result, and is not used for the next archive",
  async () => {
    const page = await openPage("index.html");
    const opensWithout = ({ file }) => attempt("unzip", ["-t", "-P", "", file]).status === 0;
    await page.setInputFiles("#pack", fileOf("a", "one"));
    await page.selectOption("#format", "zip");
    await page.fill("#lock", "secret");
    await page.click("#reveal");
    expect(await page.getAttribute("#lock", "type")).toBe("text");
    expect(opensWithout(await downloadBy(page, "#download"))).toBe(false);
    await shows(page, "#status", /Saved a.zip .*, encrypted with the password/);
    await page.setInputFiles("#open", fileOf("next.raft", raftOf([["b", "two"]])));
    expect(opensWithout(await downloadBy(page, "#download"))).toBe(true);
    await shows(page, "#status", /^Saved next.zip \(\d+ B\)$/);
  },
);

testWith("chromium")("the warning of a cut archive stays when an entry is saved", async () => {
  const page = await openWith(fileOf("cut.raft", `${raftOf([["x", "whole"]])}y\n99\ncut`));
  await row(page, "x").click();
  expect(fs.readFileSync((await downloadBy(page, "#save")).file, "utf8")).toBe("whole");
  await shows(page, "#status", "Saved x");
  await shows(page, "#notice", "The list is not complete: y: the input is truncated");
  await shows(page, "#summary", "2 entries, incomplete");
  await page.click("#download");
  await shows(page, "#status .failed", /was not saved: .*truncated/);
});
