import fs from "node:fs";
import { extract, pack } from "testkit";
import { onTestFinished, vi } from "vitest";

export const file = (path, content = "x") => ({ path, content });
export const symlink = (path, linkTarget) => ({ path, type: "symlink", linkTarget });
export const hardlink = (path, linkTarget) => ({ path, type: "hardlink", linkTarget });
export const read = (path) => fs.readFileSync(path, "utf8");
export const modeOf = (path) => fs.lstatSync(path).mode & 0o7777;
export const archiveOf = (entries) => pack(entries, { format: "raft", metadata: "all" });

/** Extracts entries, and returns the errors and warnings in short and the messages of both. */
export async function extractAll(entries, root, options) {
  const [errors, warnings, messages] = [[], [], []];
  const report = await extract(await archiveOf(entries), root, {
    onError: ({ entry, code, message }) => errors.push(`${entry} ${code}`) && messages.push(message),
    onWarning: ({ code, message }) => warnings.push(code) && messages.push(message),
    ...options,
  });
  return { errors, warnings, messages, report };
}

export const systemError = (code, syscall) =>
  Object.assign(new Error(`${code}: refused, ${syscall}`), { code, syscall });

/** Replaces a function of node:fs until the test ends. `replacement` gets the real one first. */
export function replaceCall(name, replacement) {
  const real = fs[name];
  const spy = vi.spyOn(fs, name).mockImplementation((...args) => replacement(real, ...args));
  onTestFinished(() => spy.mockRestore());
  return spy;
}

export function refuseCalls(names, code = "EPERM") {
  for (const name of names) {
    replaceCall(name, () => {
      throw systemError(code, name);
    });
  }
}
