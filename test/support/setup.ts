import fc from "fast-check";

// Seeded, so that a failure repeats. SEED and RUNS explore further.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 30) });

// It makes each Node process parse a file of certificates first. Only the tests that install packages need them.
if (import.meta.env.MODE !== "ci") delete process.env.NODE_EXTRA_CA_CERTS;

// SPOIL=1 overwrites each chunk as soon as it has expired, here and in every Node process that a test starts.
if (process.env.SPOIL) {
  await import("./spoil.cjs");
  process.env.NODE_OPTIONS = `--require ${JSON.stringify(`${import.meta.dirname}/spoil.cjs`)}`;
}
