// Prints the time of unpackSync over that of unpack, for a small archive in a warm process.
import fs from "node:fs";
import { unpack } from "../dist/node/index.js";
import { unpackSync } from "../dist/node/sync.js";

const CALLS = 1000;
const zip = fs.readFileSync(new URL("../examples/site.zip", import.meta.url));

async function timeOf(call) {
  const start = performance.now();
  for (let i = 0; i < CALLS; i++) await call(zip);
  return performance.now() - start;
}

for (const call of [unpackSync, unpack]) await timeOf(call);
console.log((await timeOf(unpackSync)) / (await timeOf(unpack)));
