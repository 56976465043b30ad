// Turns each folder of assembly/ that has an index.ts into generated/NAME.js, unless that is current.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const PACKAGE = fileURLToPath(new URL("..", import.meta.url));
/** These decide the output as much as a kernel's sources do. The manifest pins the compiler. */
const TOOLING = ["package.json", "build/index.js", "build/compile.js"];
const STAMP = /^\/\/ Generated from (.*) \((\w+)\)$/m;

export async function buildKernels(root = PACKAGE) {
  const names = fs.readdirSync(path.join(root, "assembly"));
  for (const name of names.filter((one) => fs.existsSync(path.join(root, entryOf(one))))) {
    if (!isCurrent(root, name)) await build(root, name);
  }
}

const entryOf = (name) => `assembly/${name}/index.ts`;
const readIfThere = (...parts) =>
  fs.existsSync(path.join(...parts)) ? fs.readFileSync(path.join(...parts), "utf8") : "";

function digestOf(root, sources) {
  const texts = [
    ...TOOLING.map((file) => readIfThere(PACKAGE, file)),
    ...sources.map((file) => readIfThere(root, file)),
  ];
  return createHash("sha256").update(JSON.stringify(texts)).digest("hex");
}

function isCurrent(root, name) {
  const [, sources, digest] = STAMP.exec(readIfThere(root, "generated", `${name}.js`)) ?? [];
  return sources !== undefined && digest === digestOf(root, sources.split(" "));
}

async function build(root, name) {
  // The compiler takes a second or two to load, which a build with nothing to do must not pay.
  const { compile, toJavaScript } = await import("./compile.js");
  const { binary, sources } = await compile(root, entryOf(name), { simd: true });
  const fields = [`base64: "${Buffer.from(binary).toString("base64")}"`];
  if (/@fallback\b/.test(readIfThere(root, entryOf(name)))) {
    const plain = await compile(root, entryOf(name), { simd: false });
    write(root, `${name}-fallback.js`, toJavaScript(plain.binary));
    fields.push(`loadFallback: () => import("./${name}-fallback.js")`);
  }
  const stamp = `// Generated from ${sources.join(" ")} (${digestOf(root, sources)})`;
  write(root, `${name}.js`, `${stamp}\nexport const kernel = { ${fields.join(", ")} };\n`);
}

/** By renaming, as the bundler and the tests may be building at the same time. */
function write(root, name, text) {
  const file = path.join(root, "generated", name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(`${file}.${process.pid}`, text);
  fs.renameSync(`${file}.${process.pid}`, file);
}
