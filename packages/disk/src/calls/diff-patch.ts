import { encodeText, type Input, type MaybePromise, Source } from "@raft-archive/core";
import { Operation, type WithRegistry } from "@raft-archive/core/internal";
import type { Version } from "../patch/index.ts";
import { type DiffOptions, type Node, pairsOf } from "./diff.ts";

/**
 * Writes the patch that turns the first tree into the second, and returns how many paths it changes. Both trees are
 * spooled, since an input may be one that can be read only once.
 */
export async function diffAsPatch(
  first: Input,
  second: Input,
  write: (chunk: Uint8Array) => MaybePromise<void>,
  options: DiffOptions & WithRegistry,
): Promise<number> {
  const { patchOf } = await import("../patch/index.ts");
  const operation = new Operation(options, options.registry.platform?.createScratchFile);
  try {
    const spool = operation.createSpool();
    const pairs = await pairsOf(first, second, options, spool.sink);
    const contents = await spool.toSource();
    const versionOf = (node: Node | undefined): Version | undefined => {
      if (node?.type === "symlink") return { mode: "120000", content: new Source(encodeText(node.detail ?? "")) };
      if (node?.type !== "file") return undefined;
      return { mode: isExecutable(node) ? "100755" : "100644", content: contents.slice(node.start ?? 0, node.size) };
    };
    const parents = new Set(pairs.map(({ path }) => path.slice(0, Math.max(path.lastIndexOf("/"), 0))));
    let count = 0;
    for (const { path, before, after } of pairs) {
      const isSame = before?.type === after?.type && before?.detail === after?.detail;
      const [a, b] = [versionOf(before), versionOf(after)];
      // A format that holds no modes is not taken to have cleared them.
      if (a && b && before?.type === after?.type && after?.mode === undefined) b.mode = a.mode;
      if (isSame && a?.mode === b?.mode) continue;
      count++;
      const unsaid = [before, after].find(
        (node) => node && !versionOf(node) && !(node.type === "directory" && parents.has(path)),
      );
      if (unsaid) {
        const what = unsaid.type === "directory" ? "an empty directory" : `a ${unsaid.type}`;
        operation.warn("not-in-patch", `a patch cannot add, change or remove ${what}`, path);
      }
      const steps =
        before?.type === after?.type
          ? [[a, b]]
          : [
              [a, undefined],
              [undefined, b],
            ];
      for (const [from, to] of steps) {
        if (from || to) for await (const chunk of patchOf(path, from, to, isSame)) await write(chunk);
      }
    }
    return count;
  } finally {
    await operation.release();
  }
}

const isExecutable = ({ mode = 0 }: Node): boolean => (mode & 0o100) !== 0;
