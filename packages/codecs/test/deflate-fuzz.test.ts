// Holds the kernel against zlib on fresh inputs, for FUZZ_MINUTES. A failure prints the seed that repeats it.
import zlib from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadDeflateEngine } from "../src/compressors/deflate/index.ts";
import {
  bytesFrom,
  checkDeflate,
  checkInflate,
  chunkings,
  contents,
  flips,
  levels,
  withFlips,
  zlibSettings,
} from "./deflate-cases.ts";

const duration = Number(process.env.FUZZ_MINUTES ?? 30) * 60_000;

test.runIf(import.meta.env.MODE === "long")(
  "the deflate kernel agrees with zlib",
  { timeout: 2 * duration },
  async () => {
    const engine = await loadDeflateEngine({ engine: "wasm", threads: 1 });
    const counts = { deflated: 0, sound: 0, mutated: 0 };
    const inputs = fc.record({
      parts: fc.oneof({ arbitrary: contents(20_000), weight: 20 }, { arbitrary: contents(500_000), weight: 1 }),
      level: levels,
      cut: fc.nat(),
      settings: zlibSettings,
      sizes: chunkings,
      mutations: fc.array(flips, { minLength: 10, maxLength: 10 }),
    });
    const agrees = fc.asyncProperty(inputs, async ({ parts, level, cut, settings, sizes, mutations }) => {
      const content = bytesFrom(parts);
      const ours = await checkDeflate(engine, content, level, cut % (content.length + 1));
      counts.deflated++;
      for (const stream of [ours, zlib.deflateRawSync(content, settings)]) {
        const pieces = [...sizes, 1 + (stream.length >> 2)];
        await checkInflate(engine, stream, pieces);
        await checkInflate(engine, stream.subarray(0, cut % stream.length), pieces);
        for (const changes of mutations) await checkInflate(engine, withFlips(stream, changes), pieces);
        counts.sound++;
        counts.mutated += mutations.length + 1;
      }
    });
    for (const end = Date.now() + duration; Date.now() < end; ) {
      await fc.assert(agrees, { seed: Number(process.env.SEED ?? Date.now()), numRuns: 50 });
    }
    const { user, system } = process.cpuUsage();
    console.log({ ...counts, cpuSeconds: Math.round((user + system) / 1e6) });
    expect(counts.deflated).toBeGreaterThan(0);
  },
);
