import type { ArchiveError } from "@raft-archive/all";
import {
  type Consume,
  type Member,
  pullerOf,
  readEach,
  run as runSteps,
  type Steps,
  wait,
} from "@raft-archive/core/internal";
import { type Arguments, usageError } from "../../command-line/arguments.ts";
import { forEachArchive } from "../../command-line/each-archive.ts";
import { openOperand, selectOptions } from "../../command-line/options.ts";
import type { Terminal } from "../../terminal/terminal.ts";
import { matcherOf } from "./matcher.ts";
import { Printer } from "./printer.ts";
import { Search, type SearchOptions } from "./search.ts";
import { strayEscapeIn } from "./syntax.ts";

const HIDDEN = { binary: "binary file matches", long: "a line that matches is too long to show" };

/** Ends a quiet search at its first match. */
class Found extends Error {}

function contextOf(args: Arguments, flag: string): number | undefined {
  const lines = args.integer(flag) ?? args.integer("context");
  if (lines !== undefined && lines < 0) throw usageError("the lines of context must be zero or more");
  return lines;
}

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  const archives = [...args.operands];
  if (args.has("fixed-strings") && args.has("extended-regexp")) throw usageError("-E and -F cannot be used together");
  const patterns = args.list("regexp") ?? archives.splice(0, 1);
  const stray = !args.has("fixed-strings") && patterns.map(strayEscapeIn).find(Boolean);
  if (stray) terminal.warn({ message: `as in grep, ${stray} stands for "${stray[1]}"; a digit is [0-9]` });
  const matcher = await matcherOf(patterns, {
    dialect: args.has("fixed-strings") ? "fixed" : args.has("extended-regexp") ? "extended" : "basic",
    ignoresCase: args.has("ignore-case"),
    whole: args.has("line-regexp") ? "line" : args.has("word-regexp") ? "word" : undefined,
  });
  const [before, after] = [contextOf(args, "before-context"), contextOf(args, "after-context")];
  const listed = args.has("files-with-matches") ? "matching" : args.has("files-without-match") ? "others" : undefined;
  const options: SearchOptions = {
    inverts: args.has("invert-match"),
    wants: terminal.quiet || listed ? "any" : args.has("count") ? "count" : "lines",
    binary: args.has("text") ? "text" : args.has("skip-binary") ? "skip" : "tell",
    numbers: args.has("line-number"),
    before: before ?? 0,
    after: after ?? 0,
  };
  const printer = new Printer(terminal, (before ?? after) !== undefined);
  const search = new Search(matcher, printer, options);
  let hasMatch = false;

  function* searchFile(path: string, member: Member): Steps {
    printer.beginFile(terminal.qualified(path));
    search.begin();
    // The content is read to its end even once the answer is known, as only its checksum vouches for that answer.
    const chunks = pullerOf(member.open(true));
    for (let next = yield* wait(chunks.next()); !next.done; next = yield* wait(chunks.next())) {
      for (let at = 0; at < next.value.length && !search.isSettled; ) {
        at += search.add(next.value.subarray(at));
        yield printer.flush();
      }
    }
    search.finish();
    hasMatch ||= search.count > 0;
    if (terminal.quiet && hasMatch) throw new Found();
    if (listed === (search.count > 0 ? "matching" : "others") && !terminal.quiet) printer.name("\n");
    if (options.wants === "count") printer.name(`:${search.count}\n`);
    yield printer.flush();
    if (search.hidden) terminal.note({ message: HIDDEN[search.hidden], entry: path });
  }

  const consume: Consume = ({ type, path }, member) =>
    type === "file" ? runSteps(searchFile(path, member)) : undefined;
  const onError = (error: ArchiveError): void => {
    if (error.code === "usage") throw error;
    terminal.failEntry(error);
  };
  const selection = selectOptions(args);
  terminal.failureStatus = 2;
  try {
    await forEachArchive(archives, archives.length > 1, terminal, async (archive) =>
      readEach(
        await openOperand(archive, args, terminal, { readsAll: !selection.include?.length }),
        consume,
        onError,
        selection,
      ),
    );
    if (!hasMatch) terminal.exitCode ||= 1;
  } catch (error) {
    if (!(error instanceof Found)) throw error;
    terminal.exitCode = 0;
  }
}
