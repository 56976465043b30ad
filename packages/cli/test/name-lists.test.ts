// The lists of -T and -X, as people save them.
import { failureOf, scratch } from "testkit";
import { expect, test } from "vitest";
import { Arguments } from "../src/command-line/arguments.ts";
import { READ_FLAGS } from "../src/command-line/flags.ts";
import { Members } from "../src/front-ends/shared/members.ts";
import { NameList } from "../src/front-ends/shared/name-lists.ts";

const FILES = ["é.txt", "a b", "kept"];

/** The paths that the list gives to -T, the files that it excludes with -X, and the warnings. */
async function outcome(bytes, { flags = [], files = FILES, isExact = false } = {}) {
  const [file, warnings] = [`${scratch({ list: bytes })}/list`, []];
  const list = () =>
    new NameList(file, new Arguments(flags, READ_FLAGS), { warn: ({ message }) => warnings.push(message) }, isExact);
  const [paths, members] = [[], new Members()];
  for await (const path of list().paths((name) => files.includes(name))) paths.push(path);
  for await (const spellings of list().patterns()) members.exclude(spellings);
  return { paths, excluded: files.filter((name) => members.excludes(name)), warnings };
}

const CLEAN = { paths: ["é.txt", "a b"], excluded: ["é.txt", "a b"], warnings: [] };

test.each([
  ["CR", "é.txt\ra b\r"],
  ["CRLF, blank lines and no last line end", "é.txt\r\n\r\n \t\r\na b"],
  ["blanks around the names", "é.txt \t\n  a b\u00a0\n"],
  ["a byte-order mark on each joined part", "\ufeffé.txt\n\ufeffa b\n\x1a"],
  ["quotes", `"é.txt"\n'a b'\n`],
  ["separate accents", "e\u0301.txt\na b\n"],
  ["a listing's escapes", "\\303\\251.txt\na b\n"],
  ["UTF-16", Buffer.from("\ufeffé.txt\r\na b\r\n", "utf16le")],
  ["big-endian UTF-16", Buffer.from("\ufeffé.txt\ra b\r", "utf16le").swap16()],
])("a list with %s reads as a clean one", async (_, bytes) => {
  expect(await outcome(bytes)).toEqual(CLEAN);
});

test("a name that really ends in a blank or a CR is taken as it stands", async () => {
  expect((await outcome("a \nIcon\r\n", { files: ["a", "a ", "Icon\r"] })).paths).toEqual(["a ", "Icon\r"]);
});

test("another encoding gets a warning that names --encoding, which then decodes it", async () => {
  const bytes = Buffer.from("é.txt\na b\n", "latin1");
  expect((await outcome(bytes)).warnings).toEqual(Array(2).fill(expect.stringMatching(/not UTF-8.*--encoding/)));
  expect(await outcome(bytes, { flags: ["--encoding=windows-1252"] })).toEqual(CLEAN);
});

test("UTF-16 without its mark is named", async () => {
  expect((await failureOf(outcome(Buffer.from("a b\n", "utf16le")))).hint).toContain("UTF-16");
});

test("with --null, a list of patterns may still be in lines", async () => {
  expect((await outcome("é.txt\na b\n", { isExact: true })).excluded).toEqual(CLEAN.excluded);
  expect(await outcome("é.txt\0a b\0", { isExact: true })).toEqual(CLEAN);
});
