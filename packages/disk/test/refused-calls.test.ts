// Each system call that a job makes is refused in turn. The outcome must be the whole result or a clear error.
import fs from "node:fs";
import { ArchiveError, append, create, extract, pack, scratch, snapshot, texts, update } from "testkit";
import { expect, test } from "vitest";
import { file, hardlink, symlink, systemError } from "./support.ts";

const CODES = ["EPERM", "ENOSYS", "ENOSPC", "EMFILE"];
// The others are made of these.
const CALLS = Object.keys(fs).filter((name) => name.endsWith("Sync") && !/^(exists|rm|cp|\w+File)Sync$/.test(name));

/** Runs `job` and returns its failure, if any, and the calls that it made. `refuses` picks those that fail. */
async function watch(job, refuses = () => undefined) {
  const real = Object.fromEntries(CALLS.map((name) => [name, fs[name]]));
  const calls = [];
  for (const name of CALLS) {
    fs[name] = Object.assign((...args) => {
      const code = refuses(name, calls.push(name) - 1);
      // Whatever `close` says, the descriptor is gone.
      if (code && name === "closeSync") real.closeSync(...args);
      if (code) throw systemError(code, name);
      return real[name](...args);
    }, real[name]);
  }
  try {
    await job();
    return { calls };
  } catch (failure) {
    return { calls, failure };
  } finally {
    Object.assign(fs, real);
  }
}

const stated = { mode: 0o1750, mtime: new Date(1e12), uid: process.getuid(), gid: process.getgid() };
const ENTRIES = [{ path: "d/" }, file("d/new", "1"), file("old", "2"), hardlink("h", "old"), symlink("l", "old")];
const TAR = await pack(
  ENTRIES.map((entry) => ({ ...entry, ...stated })),
  { format: "tar" },
);
const SMALL = await pack([file("first", "0")], { format: "tar" });
const FILES = { "in.tar": TAR, "x.tar": SMALL, "out/old": "before", "d/a": "1", "d/l": { link: "a" } };

const treeIn = (root) => snapshot(`${root}/out`);
const archiveIn = (name) => (root) => (fs.existsSync(`${root}/${name}`) ? texts(`${root}/${name}`) : {});

test.each([
  ["extract", (root) => extract(`${root}/in.tar`, `${root}/out`, { overwrite: true, owners: true }), treeIn],
  ["create", (cwd) => create(`${cwd}/new.tar`, "d", { cwd }), archiveIn("new.tar")],
  ["overwrite", (cwd) => create(`${cwd}/x.tar`, "d/a", { cwd, overwrite: true }), archiveIn("x.tar")],
  ["append", (cwd) => append(`${cwd}/x.tar`, "d/a", { cwd }), archiveIn("x.tar")],
  ["update", (cwd) => update(`${cwd}/x.tar`, { add: { b: "2" } }), archiveIn("x.tar")],
])("%s", async (_, job, resultIn) => {
  const top = scratch();
  let runs = 0;
  async function attempt(refuses) {
    const root = `${top}/${runs++}`;
    for (const directory of ["out", "d"]) fs.mkdirSync(`${root}/${directory}`, { recursive: true });
    for (const [name, content] of Object.entries(FILES)) {
      if (typeof content.link !== "string") fs.writeFileSync(`${root}/${name}`, content);
      else fs.symlinkSync(content.link, `${root}/${name}`);
    }
    const before = await resultIn(root);
    const outcome = await watch(() => job(root), refuses);
    return { ...outcome, before, after: await resultIn(root) };
  }

  // The first run also loads modules.
  await attempt();
  const clean = await attempt();
  expect([clean.failure, clean.calls.length > 8]).toEqual([undefined, true]);
  const once = clean.calls.map((name, n) => [`${name}, call ${n}`, (_, at) => at === n && CODES[n % CODES.length]]);
  const always = [...new Set(clean.calls)].flatMap((name) =>
    CODES.map((code) => [`${name}, ${code}`, (called) => called === name && code]),
  );
  for (const [what, refuses] of [...once, ...always]) {
    const { failure, before, after } = await attempt(refuses);
    const isTemporary = (path) => path.includes(".raft-tmp-") && what.startsWith("unlink");
    const found = Object.entries(after).filter(([path]) => !isTemporary(path));
    if (!failure) expect(Object.fromEntries(found), what).toEqual(clean.after);
    else
      expect([failure instanceof ArchiveError, failure.message], what).toEqual([
        true,
        expect.stringMatching(/^cannot .+: refused/),
      ]);
    // The header of a file that turns out to be unreadable has been written already.
    const isReported = (path) => failure?.entry === path && failure.message.includes("zeros stand for the rest");
    for (const [path, content] of found.filter(([path]) => !isReported(path)))
      expect([before[path], clean.after[path]], `${what}: ${path}`).toContain(content);
    // An old file stays until a new one takes its place.
    if (resultIn === treeIn) expect(after.old, what).toBeDefined();
  }
});
