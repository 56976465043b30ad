// Programs that were written against a release keep working.
import { transformSync } from "esbuild";
import { blocksOf, readPage, runExamples, testWith } from "testkit";

/** Two of them have `await using`, which needs a compiler on Node 20. */
const lowered = (block) =>
  block.text.includes("await using") ? { ...block, code: transformSync(block.text, { target: "node20" }).code } : block;

/** The one message in them that has changed. It goes to standard error. */
const asToday = (text) =>
  text.replace(/^raft: warning: (not kept in raft: modes.*)/gm, "raft: note: $1; --metadata all keeps them");

for (const release of ["0.1.0", "0.2.0"]) {
  for (const page of asToday(readPage(`test/released/${release}-programs.md`))
    .split(/^## /m)
    .slice(1)) {
    testWith("bash")(`${release}, ${page.split("\n")[0]}`, () => runExamples(blocksOf(page).map(lowered)));
  }
}
