import { once } from "node:events";
import { threadId as home } from "node:worker_threads";
import { ArchiveError } from "@raft-archive/core";
import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { coreCount, defineTask, Workers } from "../src/index.ts";

const task = defineTask(() => import("./sample-task.ts"));
const LARGE = { size: Number.POSITIVE_INFINITY };

function workersOf(options = {}) {
  const workers = new Workers(task, { threads: 2, ...options });
  onTestFinished(() => workers.close());
  return workers;
}

// The pool starts no worker for a while after one has failed. This clock keeps that from the tests that follow.
let now = -1e9;
const passThePause = () => (now += 60_000);
beforeEach(() => {
  passThePause();
  vi.spyOn(Date, "now").mockImplementation(() => now);
});
afterEach(() => vi.restoreAllMocks());

test("work moves to a worker once it adds up, and never with one thread", async () => {
  const workers = workersOf({ smallWork: 100 });
  expect(await workers.run("whereAmI", [new Uint8Array(60)])).toBe(home);
  expect(await workers.run("whereAmI", [new Uint8Array(60)])).not.toBe(home);
  expect(await workersOf({ threads: 1 }).run("whereAmI", [], LARGE)).toBe(home);
});

test("the small work of calls that are open at once adds up", async () => {
  const [first, second, third] = [1, 2, 3].map(() => workersOf({ smallWork: 1e9 }));
  expect(await first.run("whereAmI", [], { size: 6e8 })).toBe(home);
  expect(await second.run("whereAmI", [], { size: 6e8 })).not.toBe(home);
  expect(await second.run("whereAmI", [], { size: 100 })).toBe(home);
  first.close();
  expect(await third.run("whereAmI", [], { size: 6e8 })).toBe(home);
});

test("many callers share no more workers than there are cores", async () => {
  const ids = await Promise.all(
    Array.from({ length: 40 }, () => workersOf({ threads: 64 }).run("whereAmI", [], LARGE)),
  );
  expect(ids).not.toContain(home);
  expect(new Set(ids).size).toBeLessThanOrEqual(coreCount());
});

test("bytes are copied without the buffer around them, moved if asked, and shared if they are", async () => {
  const workers = workersOf({ smallWork: 0 });
  const bytes = Uint8Array.of(1, 2, 3, 4);
  expect(await workers.run("reversed", [bytes.subarray(1, 3)])).toEqual({ parts: [Uint8Array.of(3, 2)], behind: 2 });
  expect(bytes).toHaveLength(4);
  expect((await workers.run("reversed", [bytes], { transfer: [bytes.buffer] })).behind).toBe(4);
  expect(bytes).toHaveLength(0);
  const shared = new Uint8Array(new SharedArrayBuffer(2));
  await workers.run("fill", [shared, 9]);
  expect([...shared]).toEqual([9, 9]);
});

test("an ArchiveError crosses with its fields", async () => {
  const error = await workersOf()
    .run("refuse", [], LARGE)
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ArchiveError);
  expect(error).toMatchObject({ code: "corrupt", message: "a bad block", offset: 7, hint: "Fetch it again." });
});

test("any mix of sessions and jobs ends, each session with its own state and in order", async () => {
  const callers = fc.array(fc.tuple(fc.integer({ min: 1, max: 3 }), fc.array(fc.nat(9), { maxLength: 6 })));
  const play = async ([threads, amounts]) => {
    const workers = workersOf({ threads });
    const counter = await workers.open("createCounter", [100], LARGE);
    expect(counter.onWorker).toBe(threads > 1);
    const jobs = amounts.map(() => workers.run("whereAmI", [], LARGE));
    const totals = await Promise.all(amounts.map((amount) => counter.call("add", [amount])));
    await Promise.all(jobs);
    workers.close();
    expect(totals).toEqual(amounts.map((_, i) => amounts.slice(0, i + 1).reduce((a, b) => a + b, 100)));
  };
  await fc.assert(fc.asyncProperty(callers, async (all) => void (await Promise.all(all.map(play)))));
});

test.each([1, 2])("with %i threads, a call after close is refused", async (threads) => {
  const workers = workersOf({ threads });
  const counter = await workers.open("createCounter", [0], LARGE);
  counter.close();
  await expect(counter.call("add", [1])).rejects.toMatchObject({ code: "state" });
  const pending = workers.run("whereAmI", [], LARGE);
  workers.close();
  await expect(pending).rejects.toMatchObject({ code: "state" });
  await expect(workers.run("whereAmI", [], LARGE)).rejects.toMatchObject({ code: "state" });
});

describe("when a worker fails", () => {
  test.each(["exits", "throws", "returns what cannot be sent"])("a job that %s there is done here", async (how) => {
    const workers = workersOf();
    const results = await Promise.all([1, 2, 3, 4, 5, 6].map(() => workers.run("misbehave", [home, how], LARGE)));
    expect(new Set(results)).toEqual(new Set(["done at home"]));
  });

  test("what went with it is an error that names the way round", async () => {
    const lost = { code: "io", hint: expect.stringContaining("--threads 1") };
    const workers = workersOf();
    const counter = await workers.open("createCounter", [0], LARGE);
    await expect(counter.call("misbehave", [home, "exits"])).rejects.toMatchObject(lost);
    await expect(counter.call("add", [1])).rejects.toMatchObject(lost);
    passThePause();
    const bytes = new Uint8Array(8);
    const moved = workers.run("misbehave", [home, "exits", bytes], { transfer: [bytes.buffer] });
    await expect(moved).rejects.toMatchObject(lost);
  });

  test("an abort ends the wait for one that is stuck, and the worker goes", async () => {
    // Each failure ends a worker, so the next job needs a new one.
    while ((await workersOf().run("whereAmI", [], LARGE)) !== home) {
      await workersOf().run("misbehave", [home, "exits"], LARGE);
    }
    passThePause();
    const controller = new AbortController();
    const stuck = workersOf().run("misbehave", [home, "spins"], { ...LARGE, signal: controller.signal });
    const [worker] = await once(process, "worker");
    await once(worker, "online");
    controller.abort(new Error("enough"));
    await expect(stuck).rejects.toThrow("enough");
    await once(worker, "exit");
  });
});
