// Cuts every sample at each offset and flips each byte. The result must be an ArchiveError or the right bytes.
import { testWith } from "testkit";
import { afterAll, expect } from "vitest";
import { SAMPLES, SLOW_SAMPLES, unguardedIn } from "./samples.ts";
import { Supervisor } from "./supervisor.ts";

// Past this, padding is passed over and the rest is sampled evenly.
const MOST_OFFSETS = process.env.LARGE ? 100_000 : 1200;

const supervisor = new Supervisor();
afterAll(() => supervisor.stop());

for (const { name, tools, make, options } of [...SAMPLES, ...SLOW_SAMPLES]) {
  testWith(...tools)(
    options?.engine ? `${name}, by ${options.engine}` : name,
    async () => {
      const bytes = await make();
      const unexpected = [];
      for (const mode of ["cuts", "flips"]) {
        const { cases, findings } = await supervisor.run({ name, bytes, options, mode, count: MOST_OFFSETS });
        expect(cases).toBeGreaterThan(50);
        // Where an end marker is optional, its absence can only be a warning.
        const isExcused = ({ problem }) =>
          `${mode}: ${problem}` === "cuts: other entries, with a warning" ||
          unguardedIn(name).some((kind) => `${mode}: ${problem}`.startsWith(kind));
        unexpected.push(
          ...findings.filter((finding) => !isExcused(finding)).map(({ label, problem }) => `${label}: ${problem}`),
        );
      }
      expect(unexpected.join("; ")).toBe("");
    },
    600_000,
  );
}
