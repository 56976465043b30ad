// Updates other people's archives, where a collection of them lies beside the repository.
import fs from "node:fs";
import path from "node:path";
import { ArchiveError, decompress, openArchive, ROOT, scratch, update } from "testkit";
import { expect, test } from "vitest";
import { changedMembers } from "./support/members.ts";

const CORPUS = path.join(ROOT, "../shared/corpus");
const list = path.join(CORPUS, "expected.jsonl");
const samples = (fs.existsSync(list) ? fs.readFileSync(list, "utf8").trim().split("\n") : [])
  .map((line) => JSON.parse(line))
  .filter(({ format, error }) => ["zip", "tar", "cpio", "ar"].includes(format) && !error);

const REFUSALS = /can be read but not written|in volumes|without losing data/;

async function entriesOf(bytes, options) {
  const entries = [];
  for await (const { path, type, size, linkTarget } of await openArchive(bytes, options))
    entries.push({ path, type, size, linkTarget });
  return entries;
}

test.skipIf(samples.length === 0).for(samples.length > 0 ? samples : [{}])("$file", async (sample, { skip }) => {
  const { file, format, filters, password, encoding } = sample;
  const options = { password, encoding, onWarning() {} };
  const original = fs.readFileSync(path.join(CORPUS, file));
  const { dir, name, base } = path.parse(path.join(CORPUS, file));
  const volumes = fs.readdirSync(dir).filter((one) => one.startsWith(`${name}.z0`));
  const copy = `${scratch(Object.fromEntries([base, ...volumes].map((one) => [one, fs.readFileSync(`${dir}/${one}`)])))}/${base}`;
  const plain = async (bytes) => (filters.length > 0 ? decompress(bytes) : bytes);

  const failure = await update(copy, { ...options, add: { added: "new" } }).then(
    () => {},
    (error) => error,
  );
  if (failure) {
    expect([failure instanceof ArchiveError, fs.readFileSync(copy).equals(original)]).toEqual([true, true]);
    if (!REFUSALS.test(failure.message)) throw failure;
    skip(failure.message);
  }
  const [before, entries] = [await plain(original), await entriesOf(original, options)];
  const added = fs.readFileSync(copy);
  expect(changedMembers(format, before, await plain(added))).toEqual([]);
  expect(await entriesOf(added, options)).toEqual([...entries, { path: "added", type: "file", size: 3 }]);

  // Everything behind the first file moves.
  const isAlone = (entry) =>
    entries.every((other) => other === entry || ![other.path, other.linkTarget].includes(entry.path));
  const first = entries.find((entry) => entry.type === "file" && isAlone(entry));
  if (!first) return;
  await update(copy, { ...options, add: [{ path: first.path, content: "replaced" }] });
  const replaced = fs.readFileSync(copy);
  expect(changedMembers(format, before, await plain(replaced))).toHaveLength(1);
  expect(await entriesOf(replaced, options)).toHaveLength(entries.length + 1);
});
