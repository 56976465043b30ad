import { pack, raft } from "testkit";
import { expect, test } from "vitest";

test("back-references that would take for ever end in an error", { timeout: 60_000 }, async () => {
  const input = await pack([{ path: "f", content: `${"a".repeat(200)}cb\n` }], { format: "tar" });
  expect(raft(["grep", "-E", "^(a*)*(a*)*\\1b$", "-"], { input })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("back-references need over 5 s"),
  });
});
