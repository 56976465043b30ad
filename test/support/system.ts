import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished, test } from "vitest";

export const ROOT = path.resolve(import.meta.dirname, "../..");
export const RAFT = path.join(ROOT, "dist/raft.js");

export const findTool = (name) =>
  process.env.PATH.split(path.delimiter)
    .map((directory) => path.join(directory, name))
    .find((file) => fs.existsSync(file));

/** `test`, if the system has these tools. Otherwise it skips and says why, except in CI, where it fails. */
export function testWith(...tools) {
  const missing = tools.filter((tool) => !findTool(tool)).join(", ");
  return (name, body, timeout) =>
    test(
      name,
      (context) => {
        if (missing && process.env.REQUIRE_TOOLS) throw new Error(`not installed: ${missing}`);
        if (missing) {
          console.warn(`Skipped, as it needs ${missing}: ${name}`);
          context.skip();
        }
        return body(context);
      },
      timeout,
    );
}

/** Runs a program and returns { status, stdout (bytes), text (stdout as UTF-8), stderr }. */
export function attempt(program, args, options = {}) {
  const env = { ...process.env, LC_ALL: "C.UTF-8", ...options.env };
  const result = spawnSync(program, args, { maxBuffer: 1 << 30, timeout: 120_000, ...options, env });
  if (result.error && result.error.code !== "EPIPE") throw result.error;
  const { status, signal, stdout, stderr } = result;
  return { status: status ?? signal, stdout: new Uint8Array(stdout), text: String(stdout), stderr: String(stderr) };
}

/** Like `attempt`, but any failure throws. */
export function run(program, args, options) {
  const result = attempt(program, args, options);
  if (result.status !== 0)
    throw new Error(`${program} ${args.join(" ")} ended with ${result.status}: ${result.stderr}`);
  return result;
}

/** Runs the built command. */
export const raft = (args, options) => attempt(process.execPath, [RAFT, ...args], options);

/** A directory that is removed after the test. A value is a file's content, { link }, or null for a directory. */
export function scratch(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "raft-test-")));
  onTestFinished(() => {
    // Root may remove anything, and starting a program costs more than most tests.
    if (process.getuid() !== 0) spawnSync("chmod", ["-R", "u+rwx", root]);
    fs.rmSync(root, { recursive: true, force: true });
  });
  for (const [name, value] of Object.entries(files)) {
    const file = path.join(root, name);
    fs.mkdirSync(value === null ? file : path.dirname(file), { recursive: true });
    if (typeof value?.link === "string") fs.symlinkSync(value.link, file);
    else if (value !== null) fs.writeFileSync(file, value);
  }
  return root;
}

/** A tree as { path: description }, for comparing two. `fields` adds stat fields such as "mode" or "mtimeNs". */
export function snapshot(root, fields = []) {
  const tree = {};
  const visit = (location, name) => {
    const stats = fs.lstatSync(location, { bigint: true });
    let kind = stats.isDirectory() ? "directory" : "special";
    if (stats.isSymbolicLink()) kind = `link ${fs.readlinkSync(location, "latin1")}`;
    if (stats.isFile())
      kind = `file ${createHash("sha256").update(fs.readFileSync(location)).digest("hex").slice(0, 16)}`;
    if (name) tree[name] = [kind, ...fields.map((field) => stats[field].toString(field === "mode" ? 8 : 10))].join(" ");
    if (!stats.isDirectory()) return;
    for (const child of fs.readdirSync(location, "buffer")) {
      const text = child.toString().includes("\ufffd") ? child.toString("hex") : child.toString();
      visit(Buffer.concat([location, Buffer.from("/"), child]), name ? `${name}/${text}` : text);
    }
  };
  visit(Buffer.from(root), "");
  return tree;
}
