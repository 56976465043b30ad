// Counts the sizes again after an edit. Only size lines change. docs/editing.md has the rules.
import { ArchiveError, checkLimit, decodeText, encodeText, type ReadContext, type Source } from "@raft-archive/core";
import { flatten, iterate, type Repair, run, type SizeChange, type Steps, wait } from "@raft-archive/core/contract";
import { BadHeader, type Header, readHeader } from "../headers.ts";
import { LineNumbers } from "../line-numbers.ts";
import { readSignature } from "../signature.ts";
import { ONE_TOO_LARGE } from "../stale.ts";
import { type Ending, findBuriedHeader, findEnding, trustedGap } from "./endings.ts";
import { type Rivalry, Rivals } from "./rivals.ts";
import { Rows } from "./rows.ts";

/** A size line to replace. */
interface Mend extends SizeChange {
  from: number;
  to: number;
}

export async function repairRaft(input: Source, context: ReadContext): Promise<Repair> {
  const whole = await context.seekable(input);
  const { source, crlf } = await readSignature(whole, context);
  const mends = await run(new Recount(source, context, crlf).all());
  return {
    changes: mends.map(({ path, line, stated, size }) => ({ path, line, stated, size })),
    isChanged: mends.length > 0 || source !== whole,
    bytes: iterate(mended(source.slice(0), mends)),
  };
}

function* mended(source: Source, mends: readonly Mend[]): Steps<void, Uint8Array> {
  for (const { from, to, size } of mends) {
    yield* flatten(source.lend(from - source.position));
    yield encodeText(String(size));
    source.seek(to);
  }
  yield* flatten(source.lend());
}

class Recount {
  readonly #source: Source;
  readonly #context: ReadContext;
  readonly #crlf: boolean;
  readonly #rows: Rows;
  readonly #lines: LineNumbers;

  constructor(source: Source, context: ReadContext, crlf: boolean) {
    this.#source = source;
    this.#context = context;
    this.#crlf = crlf;
    this.#rows = new Rows(source, context.limits, crlf);
    this.#lines = new LineNumbers(context, () => source.slice(0));
  }

  *all(): Steps<Mend[]> {
    const rivals = new Rivals();
    const mends: Mend[] = [];
    let previous: Header | undefined;
    for (let header = yield* this.#header(), count = 1; header; header = yield* this.#header(), count++) {
      checkLimit(this.#context.limits, "entries", count);
      const ending = (yield* this.#isTrusted(header)) ? undefined : yield* this.#recount(header, previous);
      const end = ending?.end ?? header.contentStart + header.size;
      yield* this.#refuseRivalry(rivals.see(header, end));
      if (ending && end - header.contentStart !== header.size) {
        rivals.suspect(header, end, ending.next, ending.isNested);
        mends.push(yield* this.#mend(header, end - header.contentStart));
      }
      this.#source.seek(end);
      previous = header;
      yield this.#context.pace();
    }
    yield* this.#refuseRivalry(rivals.finish());
    return mends;
  }

  *#header(): Steps<Header | undefined> {
    try {
      return yield* readHeader(this.#source, this.#context.limits, this.#crlf, true);
    } catch (error) {
      if (!(error instanceof BadHeader)) throw error;
      error.message += ` on line ${yield* this.#lineAt(error.offset ?? 0)}`;
      error.hint = 'An entry starts with a line for its name and one for its size, which may be "?".';
      throw error;
    }
  }

  *#isTrusted(header: Header): Steps<boolean> {
    const gap = yield* trustedGap(this.#rows, header);
    if (
      gap === 1 &&
      header.size > 1 &&
      (yield* this.#rows.before(header.contentStart + header.size)).endsWith("\n\n")
    ) {
      const message = `the size on line ${yield* this.#sizeLineOf(header)} ${ONE_TOO_LARGE}`;
      this.#context.warn("stale-size", message, this.#context.decodeName(header.name));
    }
    return gap !== undefined;
  }

  *#recount(header: Header, previous: Header | undefined): Steps<Ending> {
    const { pace } = this.#context;
    const ending = yield* findEnding(this.#rows, header.contentStart, pace);
    const isTyped = Number.isNaN(header.size);
    // In a column of numbers, the size before may have met a line's end by chance.
    if (previous && !isTyped && /\d\n$/.test(yield* this.#rows.before(header.start))) {
      yield* this.#refuseBuried(previous, header.start, ending.end);
    }
    const buried = yield* findBuriedHeader(this.#rows, header.contentStart, ending, pace);
    if (buried !== undefined) yield* this.#refuseBuried(header, buried, ending.end);
    if (!ending.isSeparated && !isTyped) yield* this.#refuseIfCut(header);
    return ending;
  }

  *#mend(header: Header, size: number): Steps<Mend> {
    const from = (yield* this.#rows.at(header.start))?.end ?? 0;
    const to = (yield* this.#rows.at(from))?.textEnd ?? 0;
    const [path, line] = [this.#context.decodeName(header.name), yield* this.#sizeLineOf(header)];
    return { path, line, stated: Number.isNaN(header.size) ? undefined : header.size, size, from, to };
  }

  /** A cut file ends within its last content, or within the header after it. */
  *#refuseIfCut(header: Header): Steps {
    const row = yield* this.#rows.at(header.contentStart + header.size);
    if (row && row.kind !== "empty") return;
    const line = yield* this.#sizeLineOf(header);
    throw new ArchiveError("truncated", `the size on line ${line} does not fit, and the file may have been cut short`, {
      entry: decodeText(header.name),
      hint: `If the file is whole, write "?" on line ${line} and repair it again.`,
    });
  }

  *#refuseBuried(header: Header, doubted: number, end: number): Steps {
    const line = yield* this.#sizeLineOf(header);
    const hint = `If they are a header, put a blank line above them. If they are text, the size is ${end - header.contentStart}.`;
    throw ambiguity(header, line, yield* this.#lineAt(doubted), hint);
  }

  *#refuseRivalry(rivalry: Rivalry | undefined): Steps {
    if (!rivalry) return;
    const { header, end, rivalEnd } = rivalry;
    const line = yield* this.#sizeLineOf(header);
    const doubted = yield* this.#lineAt(rivalry.doubted);
    const last = yield* this.#lineAt(rivalEnd - 1);
    const hint =
      `Write the size on line ${line}: ${end - header.contentStart} if they are a header, ` +
      `or ${rivalEnd - header.contentStart} if the content runs to line ${last}.`;
    throw ambiguity(header, line, doubted, hint);
  }

  #sizeLineOf(header: Header): Steps<number> {
    return this.#lineAt(header.contentStart - 1);
  }

  *#lineAt(offset: number): Steps<number> {
    return (yield* wait(this.#lines.at(offset))) ?? 0;
  }
}

function ambiguity(header: Header, line: number, doubted: number, hint: string): ArchiveError {
  const message = `the size on line ${line} can be mended in two ways: lines ${doubted} and ${doubted + 1} may be a header, or its text`;
  return new ArchiveError("corrupt", message, { entry: decodeText(header.name), hint });
}
