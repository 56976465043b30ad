// Faults from outside: whatever happens, old files stay, no partial file has its final name, and nothing is left open.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import {
  append,
  attempt,
  convert,
  create,
  extract,
  failureOf,
  inChunks,
  join,
  noise,
  pack,
  prose,
  RAFT,
  scratch,
  snapshot,
} from "testkit";
import { afterEach, describe, expect, test, vi } from "vitest";

const BIG = join(prose(600_000), noise(700_000));
const ENTRIES = [
  { path: "a", content: "one" },
  { path: "big", content: BIG },
  { path: "z", content: "last" },
];
const TREE = Object.fromEntries(ENTRIES.map(({ path, content }) => [`tree/${path}`, content]));
const ARCHIVES = {
  "in.tgz": await pack(ENTRIES, { format: "tar", filters: ["gzip"] }),
  "in.zip": await pack(ENTRIES, { format: "zip" }),
  "in.raft": await pack(ENTRIES, { format: "raft" }),
};

const JOBS = {
  "convert to .raft.gz": (cwd, options) =>
    convert(`${cwd}/in.zip`, `${cwd}/old`, { format: "raft", filters: ["gzip"], ...options }),
  "convert to zip": (cwd, options) => convert(`${cwd}/in.tgz`, `${cwd}/old`, { format: "zip", ...options }),
  "convert to ISO": (cwd, options) => convert(`${cwd}/in.tgz`, `${cwd}/old`, { format: "iso9660", ...options }),
  create: (cwd, options) => create(`${cwd}/old`, "tree", { cwd, format: "tar", ...options }),
  append: (cwd, options) => append(`${cwd}/in.raft`, "tree", { cwd, ...options }),
  extract: (cwd, options) => extract(`${cwd}/in.tgz`, `${cwd}/tree`, options),
};

const arena = () => scratch({ ...TREE, ...ARCHIVES, old: "old" });

function openFilesIn(cwd) {
  const links = fs.existsSync("/proc/self/fd") ? fs.readdirSync("/proc/self/fd") : [];
  return links.flatMap((fd) => {
    try {
      return [fs.readlinkSync(`/proc/self/fd/${fd}`)].filter(
        (file) => file.startsWith(cwd) || file.includes(`.raft-tmp-${process.pid}`),
      );
    } catch {
      return [];
    }
  });
}

afterEach(() => vi.restoreAllMocks());

describe.each(Object.entries(JOBS))("%s", (_, job) => {
  /** Fails the job at its first step, then its second, and so on until it gets through. */
  async function atEveryStage(prepare) {
    for (let stage = 0; ; stage++) {
      const cwd = arena();
      const before = snapshot(cwd);
      const { options, check } = prepare(stage);
      const error = await job(cwd, { overwrite: true, ...options }).then(
        () => undefined,
        (failure) => failure,
      );
      vi.restoreAllMocks();
      expect(openFilesIn(cwd)).toEqual([]);
      if (!error) return expect(stage).toBeGreaterThan(0);
      check(error);
      expect(snapshot(cwd)).toEqual(before);
    }
  }

  test("an abort at every stage", () =>
    atEveryStage((stage) => {
      const controller = new AbortController();
      let steps = 0;
      if (stage === 0) controller.abort();
      const onProgress = () => ++steps === stage && controller.abort();
      return {
        options: { signal: controller.signal, onProgress },
        check: (error) => expect(error).toBe(controller.signal.reason),
      };
    }));

  test("a full disk at every write", () =>
    atEveryStage((stage) => {
      const { writeSync } = fs;
      let writes = 0;
      vi.spyOn(fs, "writeSync").mockImplementation((...args) => {
        if (writes++ !== stage) return writeSync(...args);
        throw Object.assign(new Error("ENOSPC: no space left on device, write"), { code: "ENOSPC", syscall: "write" });
      });
      return {
        check: (error) => expect([error.code, error.message]).toEqual(["io", expect.stringMatching(/no space left/)]),
      };
    }));
});

test.each(Object.keys(ARCHIVES))("a source that fails in %s reaches the caller as the cause", async (name) => {
  const cause = new Error("the network went away");
  for (const length of [0, 100, 300_000, ARCHIVES[name].length]) {
    const cwd = arena();
    const before = snapshot(cwd);
    async function* failing() {
      yield* inChunks(ARCHIVES[name].subarray(0, length), [65_536]);
      throw cause;
    }
    expect((await failureOf(convert(failing(), `${cwd}/new.tgz`))).cause).toBe(cause);
    expect((await failureOf(extract(failing(), `${cwd}/tree`, { overwrite: true }))).cause).toBe(cause);
    expect([snapshot(cwd), openFilesIn(cwd)]).toEqual([before, []]);
  }
});

test.each(["raft", "tar", "zip", "7z"])("an output stream that closes under %s rejects the call", async (format) => {
  const cwd = arena();
  const closing = new Writable({ write: () => closing.destroy() });
  expect((await failureOf(convert(`${cwd}/in.tgz`, closing, { format, level: 1 }))).code).toBe("io");
  expect(openFilesIn(cwd)).toEqual([]);
});

test.runIf(fs.existsSync("/dev/full"))("a full device is an error that names the cause", () => {
  for (const script of ["convert in.tgz /dev/full --format tar", "cat in.tgz >/dev/full"]) {
    const { status, stderr } = attempt("sh", ["-c", `node ${RAFT} ${script}`], { cwd: arena() });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^raft: error: .*no space left on device\n$/)]);
  }
});

describe.each([
  ["convert", ["convert", "-", "big", "--format", "tar", "--overwrite"]],
  ["extract", ["extract", "-", "--overwrite"]],
])("a signal during %s", (_, args) => {
  async function interrupt(signal) {
    const cwd = scratch({ big: "old" });
    const child = spawn("node", [RAFT, ...args], { cwd, stdio: ["pipe", "ignore", "inherit"] });
    child.stdin.on("error", () => {}).write(join(`RAFT/1\n\nbig\n${BIG.length * 2}\n`, BIG));
    while (!fs.readdirSync(cwd).some((name) => fs.statSync(`${cwd}/${name}`).size > 1000) && child.exitCode === null)
      await sleep(10);
    child.kill(signal);
    expect((await once(child, "exit"))[1]).toBe(signal);
    expect(fs.readFileSync(`${cwd}/big`, "utf8")).toBe("old");
    return fs.readdirSync(cwd);
  }

  test("Ctrl-C leaves no temporary file", async () => expect(await interrupt("SIGINT")).toEqual(["big"]));

  test("a kill leaves the old file, and at most a temporary one", async () => {
    expect(await interrupt("SIGKILL")).toEqual([expect.stringMatching(/^\.raft-tmp-/), "big"]);
  });
});
