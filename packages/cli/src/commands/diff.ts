import { type Difference, diff } from "@raft-archive/all";
import { decodeText, encodeText } from "@raft-archive/core";
import { diffAsPatch } from "@raft-archive/disk/internal";
import { type Arguments, usageError } from "../command-line/arguments.ts";
import { inputOf, readOptions, selectOptions } from "../command-line/options.ts";
import { counted, jsonLine, printable } from "../terminal/display.ts";
import type { Terminal } from "../terminal/terminal.ts";

const LINE_STYLES = { "-": "red", "+": "green", "@": "cyan" } as const;

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  const [first, second] = args.operands;
  if (first === "-" && second === "-") throw usageError("only one side can be standard input");
  if (args.has("patch") && args.has("json")) throw usageError("--patch and --json cannot be used together");
  const selection = { ...selectOptions(args), ignoreFiles: args.list("ignore-file") };
  const options = { ...readOptions(args, terminal), ...selection, onProgress: terminal.progress() };
  const [a, b] = [inputOf(first), inputOf(second)];
  const count = args.has("patch")
    ? await diffAsPatch(a, b, patchWriter(terminal), options)
    : await list(await diff(a, b, options), args, terminal);
  if (count > 0) terminal.exitCode = 1;
  terminal.summarise(count === 0 ? "No differences" : counted(count, "difference", "differences"));
}

async function list(differences: readonly Difference[], args: Arguments, terminal: Terminal): Promise<number> {
  if (differences.length > 0) terminal.exitCode = 1;
  const describe = ({ path, kind }: Difference): string => {
    if (kind === "removed") return terminal.paint("red", `- ${printable(path)}`);
    if (kind === "added") return terminal.paint("green", `+ ${printable(path)}`);
    return terminal.paint("yellow", `~ ${printable(path)} (${kind.replace("-", " ")} differs)`);
  };
  for (const difference of differences)
    await terminal.print(args.has("json") ? jsonLine(difference) : describe(difference));
  return differences.length;
}

/** A file or a pipe gets the exact bytes, and a terminal coloured lines that are harmless. Each chunk ends a line. */
function patchWriter(terminal: Terminal): (chunk: Uint8Array) => Promise<void> {
  const show = (line: string): string => {
    const harmless = line.replace(/[^\t]+/g, printable);
    const style = LINE_STYLES[line[0] as keyof typeof LINE_STYLES];
    return style ? terminal.paint(style, harmless) : harmless;
  };
  return (chunk) => {
    // The reader may leave before the end, as `head` does.
    terminal.exitCode = 1;
    return terminal.write(terminal.outputIsTerminal ? encodeText(decodeText(chunk).replace(/[^\n]+/g, show)) : chunk);
  };
}
