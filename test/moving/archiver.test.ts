import fs from "node:fs";
import { Readable } from "node:stream";
import { finished } from "node:stream/promises";
import { ZipArchive } from "archiver";
import { createArchive, scratch, textOf, unpack } from "testkit";
import { expect } from "vitest";
import { agree, testRows, tree } from "./rows.ts";

const newOutput = () => fs.createWriteStream(`${scratch()}/a.zip`);

async function begin(isTheirs, output) {
  if (!isTheirs) return createArchive(output, { format: "zip" });
  const archive = new ZipArchive();
  archive.pipe(output);
  return archive;
}

async function end(isTheirs, archive, output) {
  await (isTheirs ? archive.finalize() : archive.close());
  await finished(output);
  return unpack(output.path);
}

/** What a row adds to an archive, by path. */
function adding(there, here, namesOf, hasModes = true) {
  return agree(there, here, async (side, isTheirs) => {
    const output = newOutput();
    const archive = await begin(isTheirs, output);
    await side({ archive, ...namesOf() });
    const entries = await end(isTheirs, archive, output);
    const describe = ({ type, mode, content, linkTarget }) => [
      type,
      hasModes && mode,
      linkTarget ?? (content && textOf(content)),
    ];
    return Object.fromEntries(entries.map((entry) => [entry.path, describe(entry)]));
  });
}

const fromTree = async (there, here) => Object.keys(await adding(there, here, () => ({ cwd: tree() }))).sort();

testRows(
  "archiver",
  { ZipArchive, finished },
  {
    async "archive = new ZipArchive"(there, here) {
      for (const level of [0, 9]) {
        const isSmall = await agree(there, here, async (side, isTheirs) => {
          const names = { archive: undefined, output: newOutput(), level };
          await side(names);
          const text = "a".repeat(10_000);
          await (isTheirs ? names.archive.append(text, { name: "a" }) : names.archive.add({ path: "a" }, text));
          expect(await end(isTheirs, names.archive, names.output)).toMatchObject([{ path: "a", size: 10_000 }]);
          return fs.statSync(names.output.path).size < 1000;
        });
        expect(isSmall).toBe(level > 0);
      }
    },

    async "archive.append"(there, here) {
      for (const sourceOf of [() => "text", () => Buffer.from("text"), () => Readable.from([Buffer.from("text")])]) {
        const added = await adding(there, here, () => ({ source: sourceOf(), name: "app/[id].js" }));
        expect(added).toEqual({ "app/[id].js": ["file", 0o644, "text"] });
      }
      const output = newOutput();
      const archive = await begin(false, output);
      await here({ archive, source: "", name: "../up" });
      expect(await end(false, archive, output)).toMatchObject([{ path: "../up" }]);
    },

    async "archive.file"(there, here) {
      const added = await adding(there, here, () => ({ file: `${tree()}/app/i.js`, name: "bin/run" }));
      expect(added).toEqual({ "bin/run": ["file", 0o775, "content of app/i.js"] });
    },

    async "archive.directory"(there, here) {
      expect(await fromTree(there, here)).toEqual(expect.arrayContaining(["app/.env", "app/empty", "app/docs/link"]));
    },

    async 'archive.glob("**", '(there, here) {
      const added = await fromTree(there, here);
      expect(added.filter((path) => /build|(^|\/)\./.test(path))).toEqual(["docs/build", "docs/build/page.txt"]);
    },

    async 'archive.glob("**/*.txt"'(there, here) {
      expect(await fromTree(there, here)).toContain(".git/notes.txt");
    },

    async 'archive.glob("*.txt"'(there, here) {
      expect(await fromTree(there, here)).toEqual(["a.txt"]);
    },

    "archive.symlink": (there, here) => adding(there, here, () => ({ path: "d/link", linkTarget: "../a" }), false),

    async "await archive.finalize"(there, here) {
      for (const side of [there, here]) {
        const output = newOutput();
        const archive = await begin(side === there, output);
        await (side === there ? archive.append("x", { name: "a" }) : archive.add({ path: "a" }, "x"));
        expect(await side({ archive, output })).toBe(fs.statSync(output.path).size);
      }
    },
  },
);
