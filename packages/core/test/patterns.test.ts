import fc from "fast-check";
import { run, testWith } from "testkit";
import { expect, test } from "vitest";
import { Matcher, Selection, withoutComponents } from "../src/internal.ts";

const takes = (options, path) => new Selection(options).matches(path, path.endsWith("/"));

test.each([
  [{ include: ["docs"] }, "./docs/a.md", true],
  [{ include: ["docs/"] }, "docs2/a.md", false],
  [{ include: ["*.md"] }, "docs/a.md", true],
  [{ include: ["a.md"] }, "docs/a.md", false],
  [{ include: ["."] }, "docs/a.md", true],
  [{ include: ["d?cs/[a-c].md"] }, "docs/b.md", true],
  [{ include: ["docs/[!a-c].md"] }, "docs/b.md", false],
  [{ include: ["app/[id].js"] }, "app/[id].js", true],
  [{ include: ["a\\*"] }, "ab", false],
  [{ include: ["caf\u00e9"] }, "cafe\u0301", true],
  [{ include: [`${"*a".repeat(30)}b`] }, "a".repeat(5000), false],
  [{ exclude: ["node_modules"] }, "x/node_modules/y", false],
  [{ exclude: ["modules"] }, "x/node_modules/y", true],
  [{ include: ["x"], exclude: ["*.o"] }, "x/a.o", false],
  [{ dropMacMetadata: true }, "__MACOSX/a", false],
  [{ dropMacMetadata: true }, "x/._a", false],
  [{}, "x/._a", true],
])("selection %# is right", (options, path, taken) => {
  expect(takes(options, path)).toBe(taken);
});

test("stripping renames hard links' targets too, and drops what has too few parts", () => {
  const strip = (entry) => withoutComponents(entry, 1);
  expect(strip({ path: "a/b", type: "hardlink", linkTarget: "a/c" })).toMatchObject({
    path: "b",
    linkTarget: "c",
  });
  expect(strip({ path: "a/b", type: "symlink", linkTarget: "a/c" }).linkTarget).toBe("a/c");
  expect(strip({ path: "a", type: "directory" })).toBeUndefined();
});

const TREE = ["x", "ax", "a/", "a/x", "a/b", "a/c/b", "a/cb", "dist/m.map", "a/dist/t.tmp", "{p,q}", "p"];

test.each([
  ["**/x", ["x", "a/x"]],
  ["a/**/b", ["a/b", "a/c/b"]],
  ["a/**", ["a/", "a/x", "a/b", "a/c/b", "a/cb", "a/dist/t.tmp"]],
  ["x/**", []],
  ["**/dist/**", ["dist/m.map", "a/dist/t.tmp"]],
  ["*.{map,tmp}", ["dist/m.map", "a/dist/t.tmp"]],
  ["{x,a/{b,cb}}", ["x", "a/b", "a/cb"]],
  ["{,a}x", ["x", "ax"]],
  ["{p,q}", ["{p,q}", "p"]],
  ["\\{p,q\\}", ["{p,q}"]],
  ["/dist", ["dist/m.map"]],
  ["./dist/", ["dist/m.map"]],
])("%s includes %j", (pattern, paths) => {
  expect(TREE.filter((path) => takes({ include: pattern }, path))).toEqual(paths);
});

test.each([
  ["dist", ["dist/m.map", "a/dist/t.tmp"]],
  ["/dist", ["dist/m.map"]],
  ["./dist", ["dist/m.map"]],
  ["./{x,b}", ["x"]],
  ["/*.map", ["dist/m.map"]],
  ["**/x", ["x", "a/x"]],
  ["c/**/b", ["a/c/b"]],
])("%s excludes %j, however the archive spells its root", (pattern, paths) => {
  for (const root of ["", "./", "/"]) {
    expect(TREE.filter((path) => !takes({ exclude: pattern }, root + path))).toEqual(paths);
  }
});

test("braces that multiply without bound are refused", () => {
  expect(() => new Selection({ exclude: "{a,b}".repeat(40) })).toThrow(expect.objectContaining({ code: "usage" }));
});

const textOf = (...pieces) => fc.string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength: 5 });

testWith("bash")("many patterns at once match what the shell matches with each", () => {
  const patterns = fc.sample(textOf("a", "b", "/", "*", "?", "[ab]", "[!a]", "[a-c]", "[]a]", "\\*", "\\["), 150);
  const names = fc.sample(textOf("a", "b", "c", "/", "*", "]"), 100);
  const matcher = new Matcher();
  for (const pattern of new Set(patterns))
    matcher.add(pattern, { wildcards: true, anchored: true, crossesSlash: true });
  const script = `for n in $2; do for p in $1; do [[ $n == $p || $n == "$p" ]] && echo "$n $p"; done; done; true`;
  const { text } = run("bash", ["-fc", script, "-", patterns.join(" "), names.join(" ")]);
  const found = names.flatMap((name) => [...matcher.match([name])].map(({ given }) => `${name} ${given}`));
  expect(new Set(found)).toEqual(new Set(text.trim().split("\n")));
});

test("a name always matches itself", () => {
  const part = textOf("a", "[", "]", "*", "?", "\\", "{", ",", "}", "!", "-", "e\u0301", "\udcff", "😀");
  fc.assert(
    fc.property(fc.array(part, { minLength: 1, maxLength: 3 }), (parts) => {
      const name = parts.join("/");
      return takes({ include: name }, name) && !takes({ exclude: name }, `in/${name}/below`);
    }),
  );
});

// Trying each pattern in turn would take minutes, and so time out.
test.each([(n) => `app/[id]/${n}.js`, (n) => `photo ${n} [1].jpg`, (n) => `12/[${n}] *.mkv`])(
  "as many patterns as entries, of the form %s",
  (nameOf) => {
    const names = Array.from({ length: 15_000 }, (_, n) => nameOf(n));
    const [taking, leaving] = [new Selection({ include: names }), new Selection({ exclude: names })];
    expect(names.filter((name) => !taking.matches(name, false) || leaving.matches(name, false))).toEqual([]);
    expect(leaving.matches(nameOf("x"), false)).toBe(true);
  },
);
