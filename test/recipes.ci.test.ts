import * as esbuild from "esbuild";
import { ROOT, recipe, run, scratch, testWith, texts } from "testkit";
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
  const folder = scratch({ "a.txt": "one", "é.txt": "two" });
  const saved = page.waitForEvent("download");
  await page.setInputFiles("input", [`${folder}/a.txt`, `${folder}/é.txt`]);
  const zip = await (await saved).path();
  run("unzip", ["-t", zip]);
  expect(await texts(zip)).toEqual({ "a.txt": "one", "é.txt": "two" });
});
