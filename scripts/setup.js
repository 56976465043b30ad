// Takes a fresh clone with only Node and npm to a built one, and does nothing when all is current.
// It prints to standard error, so that the output of `npm start` and `npm pack` stays their own.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const inRoot = (...parts) => path.join(root, ...parts);
const tools = inRoot(".tools");

// Settings of the npm command that started this script, which must not reach the ones that it starts.
const OUTER_SETTINGS = /^npm_config_(global|location|(local_)?prefix|dry_run|json|omit|production|force|user_agent)$/i;

function run(command, ...args) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUTER_SETTINGS.test(name)));
  const pathName = Object.keys(env).find((name) => name.toUpperCase() === "PATH") ?? "PATH";
  const bins = [tools, root].map((directory) => path.join(directory, "node_modules", ".bin"));
  env[pathName] = [...bins, env[pathName]].join(path.delimiter);
  env.TURBO_TELEMETRY_DISABLED = "1";
  const options = { cwd: root, env, stdio: ["ignore", 2, 2], shell: process.platform === "win32" };
  const { status, error } = spawnSync(command, args, options);
  if (status === 0) return;
  console.error(`"${command} ${args.join(" ")}" failed${error ? `: ${error.message}` : ""}`);
  process.exit(1);
}

function newestTime(location) {
  const stats = fs.statSync(location, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  return Math.max(stats.mtimeMs, ...fs.readdirSync(location).map((name) => newestTime(path.join(location, name))));
}

function whenOutdated(stamp, inputs, step) {
  if (newestTime(stamp) > Math.max(0, ...inputs.map(newestTime))) return;
  step();
  fs.writeFileSync(stamp, "");
}

function setUp() {
  const { packageManager } = JSON.parse(fs.readFileSync(inRoot("package.json"), "utf8"));
  const packages = fs.readdirSync(inRoot("packages")).map((name) => inRoot("packages", name));
  const manifests = [inRoot("pnpm-lock.yaml"), ...[root, ...packages].map((one) => path.join(one, "package.json"))];
  const sources = [
    ...["tsdown.config.ts", "scripts", "packages/kernels/assembly", "packages/kernels/build"].map((one) => inRoot(one)),
    ...packages.map((one) => path.join(one, "src")),
  ];

  whenOutdated(path.join(tools, packageManager), [], () => {
    fs.mkdirSync(tools, { recursive: true });
    fs.writeFileSync(path.join(tools, "package.json"), "{}");
    run("npm", "install", "--prefix", ".tools", "--no-audit", "--no-fund", "--loglevel=error", packageManager);
  });
  whenOutdated(inRoot("node_modules", ".installed"), manifests, () => {
    run(
      "pnpm",
      "install",
      "--frozen-lockfile",
      "--prod=false",
      "--config.confirmModulesPurge=false",
      "--loglevel=error",
    );
  });
  whenOutdated(inRoot("dist", ".built"), [...manifests, ...sources], () => {
    console.error("Building raft-archive...");
    // The bundle is made from the sources, so the packages' own builds are left to `npm run build`.
    run("turbo", "run", "bundle", "--filter=//", "--output-logs=errors-only");
  });
}

// npm builds a git dependency through `prepare`. pnpm runs that script too, in the middle of the install above.
const insidePnpm = process.argv.includes("--unless-pnpm") && process.env.npm_config_user_agent?.startsWith("pnpm");
if (!insidePnpm) setUp();
