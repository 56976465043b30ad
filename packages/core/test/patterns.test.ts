import { expect, test } from "vitest";
import { Selection } from "../src/internal.ts";

const takes = (options, path) =>
  new Selection(options).apply({ path, type: path.endsWith("/") ? "directory" : "file" }) !== undefined;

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
  const selection = new Selection({ stripComponents: 1 });
  expect(selection.apply({ path: "a/b", type: "hardlink", linkTarget: "a/c" })).toMatchObject({
    path: "b",
    linkTarget: "c",
  });
  expect(selection.apply({ path: "a/b", type: "symlink", linkTarget: "a/c" }).linkTarget).toBe("a/c");
  expect(selection.apply({ path: "a", type: "directory" })).toBeUndefined();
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
