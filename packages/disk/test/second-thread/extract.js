// Extracts once for each directory name given, and prints what each call reported.
import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { extract, pack } from "../../../../dist/node/index.js";

const stated = { mode: 0o1644, mtime: new Date(1e12), uid: process.getuid() };
const tarOf = (directory, count) =>
  pack(
    Array.from({ length: count }, (_, n) => ({ ...stated, path: `${directory}/${n}`, content: `${n}` })),
    { format: "tar" },
  );

const [count, ...plans] = process.argv.slice(2);
const filler = await tarOf("filler", 320);
const outcomes = {};
for (const plan of plans) {
  // The pauses let the worker start and get to the files before this thread takes them back.
  for (let pause = 20; pause < 6000 && !fs.existsSync(`for-${plan}-met-by-worker`); pause *= 2) {
    async function* input() {
      for (const part of [filler, await tarOf(plan, Number(count))]) {
        yield part;
        await setTimeout(pause);
      }
    }
    const failed = [];
    const options = {
      ignoreZeros: true,
      owners: true,
      threads: 2,
      onError: ({ entry }) => failed.push(entry ?? "counted"),
    };
    fs.rmSync(`for-${plan}`, { recursive: true, force: true });
    const ended = await extract(input(), `for-${plan}`, options).then(
      () => undefined,
      (error) => error.message,
    );
    outcomes[plan] = { failed, ended };
  }
}
console.log(JSON.stringify(outcomes));
