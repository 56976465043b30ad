// A dry run beside the real one.
import fs from "node:fs";
import { extract } from "@raft-archive/disk";
import { ImaginedGround } from "@raft-archive/disk/internal";
import fc from "fast-check";
import { pack, raft, registry, scratch, snapshot } from "testkit";
import { expect, test } from "vitest";

const path = fc.constantFrom("a", "b", "a/a", "a/b", "a/b/c", "b/a", "../a");
const entry = fc.oneof(
  path.map((path) => ({ path, content: "x" })),
  path.map((path) => ({ path, type: "directory" })),
  fc.record({ path, linkTarget: path, type: fc.constantFrom("symlink", "hardlink") }),
);
const entries = fc.array(entry, { maxLength: 5 });

test("an extraction fails where its dry run said, and makes what that named", async () => {
  const mode = fc.constantFrom({}, { overwrite: true }, { keepExisting: true });
  const property = fc.asyncProperty(entries, entries, mode, async (old, added, options) => {
    const root = scratch();
    const unpackInto = async (list, more) => {
      const errors = [];
      const onError = ({ entry, message }) => errors.push(`${entry}: ${message}`);
      const report = await extract(await pack(list, { format: "tar" }), `${root}/o`, { registry, onError, ...more });
      return { errors, entries: report.entries };
    };
    if (old.length > 0) await unpackInto(old);
    const before = snapshot(root, ["mtimeNs", "mode"]);
    const named = [];
    const tell = (action, _, path) => void (action === "keep" || named.push(`o/${path}`));
    const foretold = await unpackInto(added, { ...options, dryRun: { ground: new ImaginedGround(), tell } });
    expect(snapshot(root, ["mtimeNs", "mode"])).toEqual(before);
    expect(await unpackInto(added, options)).toEqual(foretold);
    const after = snapshot(root);
    expect(named.filter((name) => !(name in after))).toEqual([]);
    expect(
      Object.keys(after).filter((name) => !(name in before || named.includes(name) || after[name] === "directory")),
    ).toEqual([]);
  });
  await fc.assert(property, { seed: 24, numRuns: 300 });
}, 60_000);

test.each([
  ["extract a.zip -C new/o", 0, "create  new/o/f\ncreate  new/o/g\n"],
  ["extract a.zip -C d --keep-existing", 0, "keep    d/f\ncreate  d/g\n"],
  ["extract --each a.zip a.zip -C o", 1, "create  o/f\ncreate  o/g\n"],
  ["create b.tar.xz d --exclude h", 0, "add     d/\nadd     d/f\n"],
  ["create a.zip d", 1, ""],
  ["create none/b.zip d", 1, ""],
  ["convert a.zip b.7z --exclude f --json", 0, '{"action":"add","path":"g","type":"file","size":1}\n'],
  ["convert a.zip b.gz", 1, "add     f\n"],
  ["update a.zip -C d f h --remove g", 0, "replace f\nremove  g\nadd     h\n"],
  ["update a.zip --remove typo", 1, ""],
])("raft %s --dry-run writes nothing, and ends as the real run does", async (words, status, text) => {
  const cwd = scratch({
    "a.zip": await pack(
      [
        { path: "f", content: "1" },
        { path: "g", content: "2" },
      ],
      { format: "zip" },
    ),
    "d/f": "3",
    "d/h": "4",
  });
  const state = () => [snapshot(cwd, ["mtimeNs"]), fs.statSync(cwd, { bigint: true }).mtimeNs];
  const before = state();
  const dry = raft([...words.split(" "), "--dry-run"], { cwd });
  expect(dry).toMatchObject({ status, text });
  expect(state()).toEqual(before);
  expect(raft(words.split(" "), { cwd })).toMatchObject({ status, stderr: dry.stderr });
});
