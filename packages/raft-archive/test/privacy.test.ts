// What only its owner may read does not become readable without a word.
import { pack } from "testkit";
import { expect, test } from "vitest";

test.each([
  [{ mode: 0o600 }, "auto", 1],
  [{ mode: 0o640 }, "auto", 1],
  [{ mode: 0o700, type: "directory" }, "auto", 1],
  [{ mode: 0o700 }, "none", 1],
  [{ mode: 0o700 }, "auto", 0],
  [{ mode: 0o600 }, "all", 0],
  [{ mode: 0o664 }, "auto", 0],
  [{}, "auto", 0],
])("entries like %j in raft with metadata %s give %i warning", async (fields, metadata, count) => {
  const heard = [];
  const onWarning = (warning) => warning.code === "private-mode" && heard.push(warning);
  await pack(
    ["a", "b"].map((path) => ({ path, ...fields })),
    { format: "raft", metadata, onWarning },
  );
  expect(heard).toMatchObject(Array(count).fill({ entry: "a", message: expect.stringContaining("--metadata all") }));
});
