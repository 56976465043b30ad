// The peak memory of the built library, in a process of its own.
import fs from "node:fs";
import { createArchive, noise, ROOT, run, scratch, testWith } from "testkit";
import { expect, test } from "vitest";

/** Runs `body` with `archive` open, and gives what it returns and the peak in megabytes. */
function measure(file, body) {
  const program = `const archive = await (await import("raft-archive")).openFileSystem(${JSON.stringify(file)});
    const result = await (${body})(archive);
    console.log(JSON.stringify({ result, peak: (process.resourceUsage().maxRSS * 1024) / 1e6 }));`;
  return JSON.parse(run(process.execPath, ["--input-type=module", "-e", program], { cwd: ROOT }).text);
}

test("a zip of a million entries opens in 400 MB", async () => {
  const file = `${scratch()}/a.zip`;
  const zip = await createArchive(file, { level: 0 });
  for (let i = 0; i < 1e6; i++) await zip.add({ path: `project/src/module-${i >> 10}/component-${i}.txt` }, `${i}`);
  await zip.close();
  const { result, peak } = measure(file, ({ readFile }) =>
    readFile("project/src/module-976/component-999999.txt", "utf8"),
  );
  expect(result).toBe("999999");
  expect(peak).toBeLessThan(400);
});

testWith("7z")("600 files of a solid 7z are read backwards or all at once in 300 MB", () => {
  const cwd = scratch();
  for (let i = 0; i < 600; i++)
    fs.writeFileSync(`${cwd}/f${1000 + i}`, Buffer.from(noise(50_000, i + 1)).toString("hex"));
  run("7z", ["a", "-mx=1", "-ms=on", "a.7z", "f*"], { cwd });
  const readers = [
    async ({ readdir, readFile }) => {
      const files = [];
      for (const name of (await readdir("/")).reverse()) files.push(await readFile(name));
      return files.reduce((total, { length }) => total + length, 0);
    },
    async ({ readdir, readFile }) => {
      const files = await Promise.all((await readdir("/")).map((name) => readFile(name)));
      return files.reduce((total, { length }) => total + length, 0);
    },
  ];
  for (const { result, peak } of readers.map((body) => measure(`${cwd}/a.7z`, body))) {
    expect(result).toBe(60_000_000);
    expect(peak).toBeLessThan(300);
  }
});
