// A user's project, outside the checkout, with the package installed in it.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { attempt, ROOT } from "testkit";
import { afterAll, expect } from "vitest";

/** A file of a package that .ci/tools pins. */
export function tool(file) {
  const location = path.join(ROOT, ".ci/tools/node_modules", file);
  if (!fs.existsSync(location)) throw new Error(`${file} is missing: run "npm ci --prefix .ci/tools"`);
  return location;
}

/** No tool may look for updates or report on its use. */
const QUIET = { DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1", NO_COLOR: "1", npm_config_update_notifier: "false" };

/** Runs a program that must succeed, and returns what `attempt` does. */
export function runIn(cwd, program, ...args) {
  const result = attempt(program, args, { cwd, env: QUIET, timeout: 300_000 });
  expect(result.status, `${program} ${args.join(" ")}\n${result.text}${result.stderr}`).toBe(0);
  return result;
}

/** An empty project that lasts as long as the test file. */
export function createProject() {
  const project = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "raft-project-")));
  afterAll(() => fs.rmSync(project, { recursive: true, force: true }));
  fs.writeFileSync(`${project}/package.json`, '{ "type": "module", "private": true }');
  return project;
}

/** Packs what is built. No script runs, as a new build would pull dist/ from under other tests. */
export function packInto(project) {
  const name = runIn(ROOT, "npm", "pack", "--silent", "--ignore-scripts", "--pack-destination", project).text.trim();
  return path.join(project, name);
}

export function install(project, ...packages) {
  runIn(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...packages);
}
