// The program of every worker.
import { compileFunction } from "node:vm";
import { parentPort } from "node:worker_threads";
import type { ArchiveError } from "@raft-archive/core";
import { forPosting, type Reply, type Request } from "./messages.ts";

type Functions = Record<string, (...args: unknown[]) => unknown>;

const modules = new Map<number, Functions>();
const sessions = new Map<number | undefined, Functions>();

export function serve(require: unknown): void {
  let last = Promise.resolve();
  parentPort?.on("message", (request: Request) => {
    last = last.then(() => answer(request, require));
  });
  parentPort?.postMessage("ready");
}

async function answer(request: Request, require: unknown): Promise<void> {
  if (request.kind === "release") return void sessions.delete(request.session);
  const { kind, name, args, task, script, session } = request;
  try {
    if (script) modules.set(task, evaluate(script, require));
    const target = (kind === "call" ? sessions.get(session) : modules.get(task)) as Functions;
    const result = await target[name](...args);
    if (kind === "open") sessions.set(session, result as Functions);
    reply({ result: kind === "open" ? undefined : result });
  } catch (error) {
    // Each script has its own copy of the class.
    if ((error as Error | undefined)?.name !== "ArchiveError") return reply({ undone: String(error) });
    const { code, message, entry, offset, hint } = error as ArchiveError;
    reply({ error: { code, message, entry, offset, hint } });
  }
}

function evaluate(script: string, require: unknown): Functions {
  const module = { exports: {} };
  compileFunction(script, ["module", "require"])(module, require);
  return module.exports;
}

function reply(message: Reply): void {
  // A Buffer may lie in Node's pool, and empty bytes may be a constant.
  parentPort?.postMessage(...forPosting(message, (bytes) => bytes.buffer.byteLength > 0 && !Buffer.isBuffer(bytes)));
}
