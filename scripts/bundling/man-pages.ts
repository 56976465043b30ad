// The man pages come from the command's own tables, which Node can run only once they are compiled.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const SOURCE = new URL("../../packages/cli/src/commands/help/manual.ts", import.meta.url);

/** Each page's text, by its place in dist/. */
export async function manPages(): Promise<Record<string, string>> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(SOURCE)],
    bundle: true,
    write: false,
    format: "cjs",
    platform: "node",
    target: "node20",
    conditions: ["raft-source"],
    external: ["undici", "iconv-lite", "@napi-rs/xattr"],
    logLevel: "error",
  });
  const module = { exports: {} as { manualPages(): Promise<Record<string, string>> } };
  new Function("module", "require", outputFiles[0].text)(module, createRequire(SOURCE));
  const pages = Object.entries(await module.exports.manualPages());
  return Object.fromEntries(pages.map(([name, text]) => [`man/${name}`, text]));
}
