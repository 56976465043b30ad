import fs from "node:fs";
import fc from "fast-check";
import { failureOf, pack, scratch, textOf, unpack, update } from "testkit";
import { expect, test } from "vitest";

async function edited(text, options) {
  const file = `${scratch({ "a.raft": text })}/a.raft`;
  await update(file, options);
  return fs.readFileSync(file, "utf8");
}

test("records and spacing stay as they were typed", async () => {
  const withRecord = textOf(await pack([{ path: "run", mode: 0o755, content: "x" }], { format: "raft" }));
  const kept = `${withRecord}one\n003\none\ndir/\n0\n\n\n\n`;
  const text = `${kept}gone\n1\nx\n\nlast\n1\nx\n`;
  expect(await edited(text, { exclude: "gone", add: { new: "y" } })).toBe(`${kept}last\n1\nx\nnew\n1\ny\n\n`);
  expect(await edited(text, { exclude: "run" })).toBe(`RAFT/1\n\n${text.slice(withRecord.length)}`);
});

test("a new entry says as much as those before it, and a directory keeps its one record", async () => {
  const entries = [{ path: "plain" }, { path: "fine", mtime: new Date(1500) }, { path: "empty/" }];
  const text = textOf(await pack(entries, { format: "raft", metadata: "all" }));
  const after = await edited(text, { add: [{ path: "new", uid: 7 }] });
  expect(after.startsWith(text)).toBe(true);
  expect((await unpack(Buffer.from(after))).slice(2)).toMatchObject([{ path: "empty" }, { path: "new", uid: 7 }]);
});

test("any spacing, in any chunks, survives the removal of any entry", async () => {
  const kinds = fc.constantFrom("file", "executable", "link", "large");
  const member = fc.tuple(kinds, fc.constantFrom("\n", "\n\n"), fc.boolean());
  const holds = async (members) => {
    const texts = [];
    for (const [index, [kind, gap]] of members.entries()) {
      const fields =
        kind === "link" ? { linkTarget: "x" } : { content: "line\n".repeat(kind === "large" ? 3270 + index : 1) };
      const entry = { path: `n${index}`, mode: kind === "executable" ? 0o755 : undefined, ...fields };
      texts.push(textOf(await pack([entry], { format: "raft" })).slice("RAFT/1\n\n".length, -2) + gap);
    }
    const whole = (parts) => `RAFT/1\n\n${parts.join("")}`;
    const exclude = members.flatMap(([, , isRemoved], index) => (isRemoved ? `n${index}` : []));
    expect(await edited(whole(texts), { exclude })).toBe(whole(texts.filter((_, index) => !members[index][2])));
  };
  await fc.assert(fc.asyncProperty(fc.array(member, { maxLength: 6 }), holds), { numRuns: 60, seed: 1 });
});

test("a stale size stops the update", async () => {
  const failure = await failureOf(edited("RAFT/1\n\na\n3\nlonger now\n\nb\n1\nx\n\n", { add: { c: "" } }));
  expect(failure).toMatchObject({ code: "corrupt", hint: expect.stringContaining("raft repair") });
});
