import * as esbuild from "esbuild";
import { ROOT, recipe, run, testWith, texts } from "testkit";
import { afterAll, expect } from "vitest";
import { closeBrowser, openPage } from "./support/browser.ts";

const HEADING = "Zip files that a user picked";

afterAll(closeBrowser);

testWith("chromium", "unzip")(HEADING, async () => {
  const stdin = { contents: recipe(HEADING)[0], resolveDir: ROOT };
  const { outputFiles } = await esbuild.build({ stdin, bundle: true, write: false, logLevel: "error" });
  const page = await openPage("blank.html");
  await page.setContent('<input type="file" multiple>');
  await page.addScriptTag({ content: outputFiles[0].text });
  const files = { "a.txt": "one", "é.txt": "two" };
  // Not by their paths: with no locale, Chromium passes over one that is not ASCII.
  const picked = Object.entries(files).map(([name, text]) => ({
    name,
    mimeType: "text/plain",
    buffer: Buffer.from(text),
  }));
  const saved = page.waitForEvent("download");
  await page.setInputFiles("input", picked);
  const zip = await (await saved).path();
  run("unzip", ["-t", zip]);
  expect(await texts(zip)).toEqual(files);
});
