import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import {
  archiveSize,
  convert,
  create,
  failureOf,
  gather,
  join,
  MemoryOutput,
  openTree,
  pack,
  run,
  scratch,
  streamArchive,
  testWith,
  texts,
  unpack,
} from "testkit";
import { describe, expect, test } from "vitest";

async function entriesOf(paths, options) {
  const entries = [];
  for await (const entry of await openTree(paths, options)) entries.push(entry);
  return entries;
}

const pathsOf = async (paths, options) => (await entriesOf(paths, options)).map(({ path }) => path);

function linked() {
  const cwd = scratch({ "d/a": "one", "d/c": "two" });
  fs.linkSync(`${cwd}/d/a`, `${cwd}/d/b`);
  return cwd;
}

describe("openTree", () => {
  test.each(["raft", "tar", "zip"])("gives the %s that create writes, as often as it is asked", async (format) => {
    const [cwd, warnings, output] = [linked(), [], new MemoryOutput()];
    const options = {
      format,
      level: format === "zip" ? 0 : undefined,
      onWarning: ({ message }) => warnings.push(message),
    };
    const tree = await openTree("d", { cwd, prefix: "app" });
    const bytes = await gather(streamArchive(tree, options));
    expect(warnings).toEqual(format === "zip" ? ["not kept in zip: hard links, stored as copies (1)"] : []);
    await create(output, "d", { ...options, cwd, prefix: "app" });
    expect(await unpack(output.bytes())).toEqual(await unpack(bytes));
    expect(await archiveSize(tree, options)).toBe(bytes.length);
    expect(await texts(bytes)).toMatchObject({ "app/d/a": "one", "app/d/c": "two" });
  });

  test("a hard link follows its renamed target, and stands alone without it", async () => {
    const cwd = linked();
    const shown = async (map) =>
      (await entriesOf("d", { cwd, map, prefix: "p" })).map(({ path, type, linkTarget }) => [path, linkTarget ?? type]);
    expect(await shown(async (entry) => ({ ...entry, path: entry.path.toUpperCase() }))).toContainEqual([
      "p/D/B",
      "p/D/A",
    ]);
    expect(await shown(({ path }) => path !== "d/a")).toContainEqual(["p/d/b", "file"]);
    const later = streamArchive(await openTree("d", { cwd }), { format: "tar", exclude: "a" });
    expect(await texts(later)).toEqual({ "d/b": "one", "d/c": "two" });
  });

  test("entries can be kept, read in any order and added to an archive", async () => {
    const [cwd, output] = [linked(), new MemoryOutput()];
    const files = (await entriesOf("d", { cwd })).filter(({ type }) => type === "file").reverse();
    expect(await texts(streamArchive(files, { format: "raft" }))).toEqual({ "d/c": "two", "d/a": "one" });
    const old = await pack([{ path: "d/c", content: "old" }], { format: "zip" });
    await convert(old, output, { format: "zip", add: await openTree("d", { cwd }) });
    expect(await texts(output.bytes())).toEqual({ "d/a": "one", "d/b": "one", "d/c": "two" });
  });

  test("a file that is gone fails the stream, unless onError hears of it", async () => {
    const cwd = scratch({ a: "", b: "", c: "" });
    const map = ({ path }) => void (path === "a" && fs.rmSync(`${cwd}/b`));
    const stream = streamArchive(await openTree(".", { cwd, map }), { format: "tar" });
    expect(await failureOf(gather(stream))).toMatchObject({ code: "io", entry: "b" });
    fs.writeFileSync(`${cwd}/b`, "");
    const failed = [];
    expect([await pathsOf(".", { cwd, map, onError: ({ entry }) => failed.push(entry) }), failed]).toEqual([
      ["a", "c"],
      ["b"],
    ]);
    expect((await failureOf(openTree("typo", { cwd }))).message).toMatch(/"typo": no such file/);
  });

  test.each([
    [["d", "d/f"], "d d/f"],
    [["d/f", "./d/", "d"], "d/f d"],
    [[".", "d", "."], "d d/f"],
    [["../in/d", "d/f"], "in/d in/d/f d/f"],
    [["d/f", "../d/f"], "d/f d/f"],
  ])("the operands %j give each file once", async (paths, expected) => {
    const cwd = `${scratch({ "in/d/f": "", "d/f": "another" })}/in`;
    expect((await pathsOf(paths, { cwd })).join(" ")).toBe(expected);
  });
});

describe("ignore files", () => {
  const filesOf = async (paths, options) =>
    (await entriesOf(paths, { ignoreFiles: ".gitignore", ...options }))
      .filter(({ type }) => type === "file")
      .map(({ path }) => path);

  testWith("git")("leave out what git leaves out", async () => {
    const part = fc.constantFrom("a", "b", "x.log", "X.LOG", "[c]", "\\[c\\]", "*", "*.log", "**", "?", "[ab]");
    const rule = fc
      .tuple(
        fc.constantFrom("", "", "!", "!", "/", "!/", "#"),
        fc.array(part, { minLength: 1, maxLength: 2 }),
        fc.constantFrom("", "", "/", " "),
      )
      .map(([start, parts, end]) => start + parts.join("/") + end);
    const directories = ["", "a/", "a/b/", "a/b/a/", "a/[c]/", "b/"];
    const rulesOfTree = fc.array(fc.array(rule, { maxLength: 3 }), { minLength: 4, maxLength: 4 });
    const cases = [[["b/", "\\[c\\]"], ["!b/", "![[]c]"], [], []], ...fc.sample(rulesOfTree)];
    const files = cases.flatMap((rules, n) =>
      directories.flatMap((directory, i) => [
        [`${n}/${directory}.gitignore`, rules[i]?.join("\n") ?? ""],
        [`${n}/${directory}x.log`, ""],
      ]),
    );
    const cwd = scratch(Object.fromEntries(files));
    run("git", ["init", "-q"], { cwd });
    const listed = run("git", ["ls-files", "-zo", "--exclude-per-directory=.gitignore"], { cwd }).text;
    expect((await filesOf(".", { cwd, exclude: ".git" })).sort()).toEqual(listed.split("\0").slice(0, -1).sort());
  });

  testWith("git")("give git's files for every spelling of the operand and every working directory", async () => {
    const rule = fc.constantFrom(
      "*.log",
      "!x.log",
      "/a/*.log",
      "b/",
      "!b/",
      "a/b/x.log",
      "/x.log",
      "/*",
      "!*/",
      "**/c",
    );
    const directories = ["", "a/", "a/b/", "a/b/c/", "b/"];
    const cases = fc.sample(fc.array(fc.array(rule, { maxLength: 2 }), { minLength: 5, maxLength: 5 }), 8);
    for (const rules of cases) {
      const files = directories.flatMap((directory, i) => [
        [`out/repo/${directory}.gitignore`, rules[i].join("\n")],
        [`out/repo/${directory}x.log`, ""],
      ]);
      const others = {
        "out/.gitignore": "*",
        "else/top": { link: "../out/repo" },
        "else/b": { link: "../out/repo/a/b" },
      };
      const root = scratch({ ...Object.fromEntries(files), ...others });
      const repo = `${root}/out/repo`;
      run("git", ["init", "-q"], { cwd: repo });
      const listed = run("git", ["ls-files", "-o", "--exclude-per-directory=.gitignore"], { cwd: repo }).text.split(
        "\n",
      );
      const inodeOf = (file) => fs.statSync(file).ino;
      const byInode = new Map(files.map(([name]) => [inodeOf(`${root}/${name}`), name.slice("out/repo/".length)]));
      for (const target of ["", "a", "a/b", "a/b/c", "a/b/x.log"]) {
        const expected = listed.filter((name) => name && `${name}/`.startsWith(target && `${target}/`)).sort();
        for (const cwd of [repo, `${repo}/a/b`, `${repo}/b`, `${root}/else`, `${root}/else/b`]) {
          const direct = path.relative(fs.realpathSync(cwd), `${repo}/${target}`) || ".";
          const spellings = [direct, `./${direct}`, `${repo}/${target}`, `${root}/else/top/${target}`];
          for (const operand of [...spellings, `${root}/else/b/../../${target}`]) {
            const lead = path.isAbsolute(operand) && !operand.includes("..") ? "" : `${cwd}/`;
            const base = operand.includes("..") ? operand.replace(/\.\.(?!.*\.\.).*/, "..") : "";
            const locate = (name) => `${path.isAbsolute(base) ? "" : lead}${base}/${name}`;
            const found = (await filesOf(operand, { cwd, exclude: ".git" })).map((name) => inodeOf(locate(name)));
            expect(found.map((inode) => byInode.get(inode)).sort(), `${operand} from ${cwd}`).toEqual(expected);
          }
        }
      }
    }
  });

  test("hold from the working directory down, through a link or into a repository", async () => {
    const root = scratch({
      "p/.gitignore": ".env",
      "p/lib/.git": null,
      "p/lib/.env": "",
      "p/link": { link: "../q" },
      "p/docs": null,
      "p/src/.env": "",
      "q/.env": "",
    });
    for (const operand of ["lib", "link/", "link/.env", `${root}/p/link/`, `${root}/p/src`]) {
      expect(await filesOf(operand, { cwd: `${root}/p` })).toEqual([]);
    }
    expect(await filesOf("../src", { cwd: `${root}/p/docs` })).toEqual([]);
  });

  test("hold for an operand below them, and one that is left out whole is told of", async () => {
    const cwd = scratch({ ".gitignore": "/src/lib/*.log\n.env", ".env": "", "src/lib/a.log": "", "src/lib/a.ts": "" });
    const warned = [];
    const onWarning = ({ code, entry }) => warned.push(`${code} ${entry}`);
    expect([await filesOf([".env", "./src/lib"], { cwd, onWarning }), warned]).toEqual([
      ["src/lib/a.ts"],
      ["ignored .env"],
    ]);
  });

  const RULES = "secret\ncafé\n";
  const utf16 = Buffer.from(`\ufeff${RULES.replaceAll("\n", "\r\n")}`, "utf16le");

  test.each([
    ["CRLF", RULES.replaceAll("\n", "\r\n")],
    ["CR", RULES.replaceAll("\n", "\r")],
    ["a byte-order mark", `\ufeff${RULES}`],
    ["UTF-16", utf16],
    ["big-endian UTF-16", Buffer.from(utf16).swap16()],
    ["separate accents", RULES.normalize("NFD")],
    ["trailing blanks", RULES.replaceAll("\n", "  \n")],
  ])("saved with %s mean the same", async (_, rules) => {
    const cwd = scratch({ ".gitignore": rules, secret: "", café: "", kept: "" });
    expect(await filesOf(".", { cwd })).toEqual([".gitignore", "kept"]);
  });

  test("that cannot be understood say so", async () => {
    const cwd = scratch({ "a/.gitignore": join("caf\xe9"), "b/.gitignore": join("x\n", utf16), "b/secret": "" });
    const heard = [];
    const hear = ({ message }) => heard.push(message);
    expect(await filesOf(".", { cwd, onWarning: hear, onError: hear })).toEqual(["a/.gitignore"]);
    expect(heard).toEqual([expect.stringMatching(/not UTF-8/), expect.stringMatching(/holds NUL bytes/)]);
  });
});
