// Reads an archive in one way: node lookup.js whole|open|backwards|together ARCHIVE
import { openArchive, openFileSystem } from "../dist/node/index.js";

const COUNT = 600;
const [how, input] = process.argv.slice(2);

if (how === "whole") {
  for await (const entry of await openArchive(input)) for await (const _ of entry);
} else {
  const archive = await openFileSystem(input);
  const files = how === "open" ? [] : archive.entries.filter(({ type }) => type === "file");
  const chosen = files.filter((_, i) => (i * COUNT) % files.length < COUNT);
  async function read({ path, size }) {
    if ((await archive.readFile(path)).length !== size) throw new Error(`${path} is wrong`);
  }
  if (how === "together") await Promise.all(chosen.map(read));
  else for (const file of chosen.reverse()) await read(file);
  await archive.close();
}
