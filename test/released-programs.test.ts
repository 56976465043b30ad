// Programs that were written against a release keep working.
import { transformSync } from "esbuild";
import { blocksOf, readPage, runExamples, testWith } from "testkit";

/** Two of them have `await using`, which needs a compiler on Node 20. */
const lowered = (block) =>
  block.text.includes("await using") ? { ...block, code: transformSync(block.text, { target: "node20" }).code } : block;

for (const release of ["0.1.0", "0.2.0"]) {
  for (const page of readPage(`test/released/${release}-programs.md`).split(/^## /m).slice(1)) {
    testWith("bash")(`${release}, ${page.split("\n")[0]}`, () => runExamples(blocksOf(page).map(lowered)));
  }
}
