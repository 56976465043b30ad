// The one place that knows AssemblyScript's compiler and Binaryen.
import fs from "node:fs";
import path from "node:path";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

// No collector and no imports: a kernel works in the memory that it lays out itself.
const FLAGS = ["--optimizeLevel", "3", "--shrinkLevel", "0", "--runtime", "stub", "--noAssert", "--use", "abort="];

/** A decorator on a function is no valid TypeScript, so the sources put it at the end of the doc comment. */
const withDecorators = (text) => text.replace(/@inline(\s*\*\/)/g, "$1 @inline");

/** Gives the module's bytes and the files that they came from. A warning is an error. */
export async function compile(root, entry, { simd }) {
  const sources = [];
  let binary;
  const features = simd ? ["--enable", "simd"] : ["--disable", "nontrapping-f2i"];
  const { error, stderr } = await asc.main([entry, "--outFile", "kernel.wasm", ...FLAGS, ...features], {
    readFile(name) {
      if (!name.endsWith(".ts") || !fs.existsSync(path.join(root, name))) return null;
      sources.push(name.replaceAll("\\", "/"));
      return withDecorators(fs.readFileSync(path.join(root, name), "utf8"));
    },
    writeFile(_name, bytes) {
      binary = bytes;
    },
  });
  if (error || stderr.toString() !== "") throw new Error(`${entry} does not compile:\n${stderr}`, { cause: error });
  return { binary, sources: sources.sort() };
}

/** wasm2js writes a module that is one instance. This wraps it in a function, so that there can be many. */
export function toJavaScript(binary) {
  const module = binaryen.readBinary(binary);
  module.setFeatures(binaryen.Features.All);
  const body = module.emitAsmjs().replace(/^export var .*$/gm, "");
  module.dispose();
  return `export function instantiate() {\n${body}\nreturn retasmFunc;\n}\n`;
}
