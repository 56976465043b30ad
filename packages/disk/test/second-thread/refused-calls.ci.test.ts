// What ../refused-calls.test.ts does to the main thread, done to the second one, and to both.
import fs from "node:fs";
import { run, scratch } from "testkit";
import { expect, test } from "vitest";

const CODES = ["EPERM", "ENOSYS", "ENOSPC", "EMFILE"];
const SETTINGS = ["fchownSync", "fchmodSync", "futimesSync"];
const CALLS = ["openSync", "writeSync", "closeSync", "renameSync", ...SETTINGS];
const NAMES = Array.from({ length: 60 }, (_, n) => `${n}`).sort();

test.each(["worker", "both"])("calls that are refused on: %s", (where) => {
  const cwd = scratch();
  const plans = CALLS.flatMap((call) => CODES.map((code) => `refuse-${where}-${call}-${code}`));
  const env = { NODE_OPTIONS: `--require "${import.meta.dirname}/refuse.cjs"` };
  const outcomes = JSON.parse(
    run(process.execPath, [`${import.meta.dirname}/extract.js`, NAMES.length, ...plans], { cwd, env }).text,
  );
  for (const plan of plans) {
    const { failed, ended } = outcomes[plan];
    const [, , call, code] = plan.split("-");
    const directory = `${cwd}/for-${plan}/${plan}`;
    const contents = fs
      .readdirSync(directory)
      .sort()
      .map((name) => fs.readFileSync(`${directory}/${name}`, "utf8"));
    expect(fs.existsSync(`${cwd}/for-${plan}-met-by-worker`), plan).toBe(true);
    if (where === "worker" || SETTINGS.includes(call)) {
      const errors = where === "both" && call === "fchownSync" ? ["counted"] : [];
      expect([contents, failed, ended], plan).toEqual([NAMES, errors, undefined]);
    } else if (code === "ENOSPC")
      expect([contents, Boolean(ended) || failed.length === NAMES.length], plan).toEqual([[], true]);
    else expect([contents, failed.sort()], plan).toEqual([[], NAMES.map((name) => `${plan}/${name}`)]);
  }
});
