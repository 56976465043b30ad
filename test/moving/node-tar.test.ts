import fs from "node:fs";
import { buffer } from "node:stream/consumers";
import * as tar from "tar";
import { create, extract, failureOf, pack, scratch, snapshot, textOf, unpack } from "testkit";
import { expect } from "vitest";
import { agree, OLD, testRows, tree } from "./rows.ts";

const newFile = () => `${scratch()}/a.tar`;

/** The tree that node-tar extracts from an archive. */
function treeIn(file) {
  const cwd = scratch();
  tar.extract({ file, cwd, sync: true, strict: true });
  return snapshot(cwd, ["mode", "nlink"]);
}

/** Packed by node-tar, and with `more` at the end. */
async function archive(...more) {
  const file = newFile();
  const cwd = tree();
  tar.create({ file, cwd, sync: true }, fs.readdirSync(cwd));
  const made = fs.readFileSync(file).subarray(0, -1024);
  fs.writeFileSync(file, Buffer.concat([made, await pack(more, { format: "tar" })]));
  return file;
}

const UPWARDS = { path: "../up", content: "up" };

/** For a row of options. */
function creating(there, here, names, describe = treeIn) {
  const cwd = tree();
  return agree(there, here, async (side, isTheirs) => {
    const [file, options] = [newFile(), { cwd, ...(await side(names)) }];
    await (isTheirs ? tar.create({ file, ...options }, ["."]) : create(file, ".", options));
    return describe(file);
  });
}

async function extracting(there, here, { file, names, existing, fields = ["nlink"] } = {}) {
  const input = file ?? (await archive());
  return agree(there, here, async (side, isTheirs) => {
    const [cwd, options] = [scratch(existing), await side(names)];
    await (isTheirs ? tar.extract({ file: input, cwd, ...options }) : extract(input, cwd, options));
    return snapshot(cwd, fields);
  });
}

async function headersIn(file, hasTime) {
  const entries = (await unpack(file)).filter(({ path }) => path !== ".");
  const headerOf = ({ type, mode, uid, gid, uname, mtime }) => [
    mode,
    uid,
    gid,
    uname,
    hasTime(type) && mtime.getTime(),
  ];
  return Object.fromEntries(entries.map((entry) => [entry.path.replace(/^\.\//, ""), headerOf(entry)]));
}

function growing(there, here) {
  return agree(there, here, async (side) => {
    const file = await archive();
    await side({ file, cwd: scratch({ "a.txt": "newer", "more/.new": "" }), paths: ["a.txt", "more"] });
    return treeIn(file);
  });
}

testRows(
  "node-tar",
  { tar },
  {
    async "tar.create({ file"(there, here) {
      const cwd = tree();
      for (const paths of [["."], ["app/[id].js", "./docs", ".env"], [`${cwd}/app`]]) {
        await agree(there, here, async (side) => {
          const file = `${scratch({ old: "old" })}/old`;
          await side({ file, cwd, paths });
          return [fs.readFileSync(file)[0], treeIn(file)];
        });
      }
    },

    "tar.create({ gzip": (there, here) =>
      agree(there, here, async (side) => {
        const file = newFile();
        fs.writeFileSync(file, await buffer(await side({ cwd: tree(), paths: ["."] })));
        return [fs.readFileSync(file)[0], treeIn(file)];
      }),

    async "tar.extract({ file, cwd, onwarn"(there, here) {
      const file = await archive(UPWARDS, { path: "last", mode: 0o644 });
      const [made, faults] = await agree(there, here, async (side) => {
        const [root, faults] = [scratch({ "in/a.txt": "old" }), []];
        const onwarn = (_code, _message, { entry }) => faults.push(entry.path);
        await side({ file, cwd: `${root}/in`, onwarn, onError: ({ entry }) => faults.push(entry) });
        return [snapshot(root, ["mode", "nlink"]), faults];
      });
      expect([faults, "in/last" in made, "up" in made]).toEqual([["../up"], true, false]);
      expect(await failureOf(here({ file, cwd: scratch(), onError: undefined }))).toMatchObject({
        code: "unsafe-path",
      });
      const cwd = `${scratch()}/new`;
      await here({
        file: await archive({ path: "out", type: "symlink", linkTarget: "../x" }),
        cwd,
        onError: undefined,
      });
      expect(fs.readlinkSync(`${cwd}/out`)).toBe("../x");
    },

    async "tar.extract({ file, cwd }, paths"(there, here) {
      const file = await archive(UPWARDS);
      const made = await agree(there, here, async (side) => {
        const cwd = scratch();
        await side({ file, cwd, paths: ["app/[id].js", "app/[slug]", "build", "missing"] });
        return Object.keys(snapshot(cwd)).sort();
      });
      expect(made).toEqual(["app", "app/[id].js", "app/[slug]", "app/[slug]/page.js", "build", "build/out.txt"]);
    },

    async "tar.list"(there, here) {
      const file = await archive(UPWARDS);
      const TYPES = { File: "file", Directory: "directory", SymbolicLink: "symlink", Link: "hardlink" };
      await agree(there, here, async (side, isTheirs) => {
        const seen = [];
        const onReadEntry = ({ path, type, size = 0, mode }) =>
          seen.push(isTheirs ? [path.replace(/\/$/, ""), TYPES[type], size, mode] : [path, type, size, mode]);
        await side({ file, onReadEntry });
        return seen;
      });
    },

    "tar.replace": growing,

    async "tar.update"(there, here) {
      await growing(there, here);
      const [file, cwd] = [await archive(), scratch({ "a.txt": "older" })];
      fs.utimesSync(`${cwd}/a.txt`, 1, 1);
      await here({ file, cwd, paths: ["a.txt"] });
      const stored = (await unpack(file)).filter(({ path }) => path === "a.txt");
      expect(stored.map(({ content }) => textOf(content))).toEqual(["older"]);
    },

    async "{ filter"(there, here) {
      const names = { filter: (path) => !/(\.git|build|\.env)\/?$/.test(path) };
      expect(Object.keys(await creating(there, here, names))).not.toContain(".git/notes.txt");
      expect(Object.keys(await extracting(there, here, { names }))).toContain(".git/notes.txt");
    },

    async "{ strip"(there, here) {
      const file = newFile();
      await create(file, ".", { cwd: tree(), prefix: "package" });
      expect(await extracting(there, here, { file })).toHaveProperty([".env"]);
    },

    async "{ follow"(there, here) {
      // node-tar takes the link and its target for two names of one file.
      const contentsIn = (file) =>
        Object.entries(treeIn(file)).map(([path, text]) => [path, text.replace(/ \d+$/, "")]);
      expect(Object.fromEntries(await creating(there, here, {}, contentsIn))["docs/link"]).toMatch(/^file/);
    },

    "{ keep": (there, here) => extracting(there, here, { existing: { "a.txt": "mine", "docs/link": "mine" } }),

    async "{ preserveOwner"(there, here) {
      const [uid, gid] = process.getuid() === 0 ? [1234, 5678] : [process.getuid(), process.getgid()];
      const file = newFile();
      fs.writeFileSync(file, await pack([{ path: "a", uid, gid, uname: "root", gname: "root" }], { format: "tar" }));
      expect((await extracting(there, here, { file, fields: ["uid", "gid"] })).a).toMatch(` ${uid} ${gid}`);
    },

    async "{ portable"(there, here) {
      const withoutZeros = async (file) =>
        JSON.stringify(await headersIn(file, (type) => type === "file"), (_, value) => value || null);
      const headers = await creating(there, here, {}, async (file) => JSON.parse(await withoutZeros(file)));
      expect(headers["docs/.draft.txt"]).toEqual([0o644, null, null, null, OLD.getTime()]);
    },

    async "{ mtime"(there, here) {
      const timesIn = async (file) => new Set((await unpack(file)).map(({ mtime }) => mtime.getTime()));
      expect(await creating(there, here, { mtime: new Date(1e12) }, timesIn)).toEqual(new Set([1e12]));
    },
  },
);
