// What only its owner may read does not become readable without a word.
import fs from "node:fs";
import { convert, create, createArchive, extract, pack, run, scratch, testWith } from "testkit";
import { expect, test } from "vitest";

const modeOf = (file) => fs.statSync(file).mode & 0o7777;

test.each([
  [{ mode: 0o600 }, "auto", 1],
  [{ mode: 0o640 }, "auto", 1],
  [{ mode: 0o700, type: "directory" }, "auto", 1],
  [{ mode: 0o700 }, "none", 1],
  [{ mode: 0o700 }, "auto", 0],
  [{ mode: 0o600 }, "all", 0],
  [{ mode: 0o664 }, "auto", 0],
  [{}, "auto", 0],
])("entries like %j in raft with metadata %s give %i warning", async (fields, metadata, count) => {
  const heard = [];
  const onWarning = (warning) => warning.code === "private-mode" && heard.push(warning);
  await pack(
    ["a", "b"].map((path) => ({ path, ...fields })),
    { format: "raft", metadata, onWarning },
  );
  expect(heard).toMatchObject(Array(count).fill({ entry: "a", message: expect.stringContaining("--metadata all") }));
});

testWith("gzip", "xz")("a bare compressed file gives its mode to what is extracted", async () => {
  for (const [tool, name, mode] of [
    ["gzip", "key.gz", 0o600],
    ["xz", "key.xz", 0o750],
  ]) {
    const cwd = scratch({ key: "secret" });
    fs.chmodSync(`${cwd}/key`, mode);
    run(tool, ["key"], { cwd });
    await extract(`${cwd}/${name}`, cwd, { exactModes: true });
    expect(modeOf(`${cwd}/key`)).toBe(mode);
  }
});

test.each([0o600, 0o664, 0o750, 0o400])(
  "the mode %i passes to a bare compressed file, and on to another",
  async (mode) => {
    const cwd = scratch({ key: "secret" });
    fs.chmodSync(`${cwd}/key`, mode);
    await create(`${cwd}/key.gz`, "key", { cwd });
    const { losses } = await convert(`${cwd}/key.gz`, `${cwd}/key.zst`);
    expect([modeOf(`${cwd}/key.gz`), modeOf(`${cwd}/key.zst`), losses]).toEqual([mode, mode, {}]);
  },
);

test.each([
  [0o644, { mode: 0o600 }, 0o600],
  [0o600, { mode: 0o644 }, 0o600],
  [undefined, { mode: 0o640, gid: 54_321 }, 0o600],
  [undefined, { mode: 0o4755 }, 0o755],
])("over a file of mode %s, %j never gives more access, even while it is written", async (old, fields, expected) => {
  const cwd = scratch(old ? { "a.gz": "" } : {});
  if (old) fs.chmodSync(`${cwd}/a.gz`, old);
  const archive = await createArchive(`${cwd}/a.gz`, { overwrite: true });
  await archive.add({ path: "a", ...fields }, "secret");
  expect(modeOf(`${cwd}/${fs.readdirSync(cwd).find((name) => name !== "a.gz")}`)).toBe(expected);
  await archive.close();
  expect(modeOf(`${cwd}/a.gz`)).toBe(expected);
});
