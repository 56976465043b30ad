import { ArchiveError, type Chunks, type Entry, type Item, type ReadContext, type Source } from "@raft-archive/core";
import { type EditContext, type Editor, iterate, run, type Steps, wait } from "@raft-archive/core/contract";
import { headed, type Part, paddingPart, Tape, writeParts } from "@raft-archive/kit";
import { END_SIZE, RECORD_SIZE } from "./block/layout.ts";
import { type DialectName, HOLDINGS } from "./holdings.ts";
import { type Bystander, itemsOf } from "./reader.ts";
import { overridesAny } from "./write/pax.ts";
import { writerFor } from "./writer.ts";

/** A member is all from its first extended header to the padding of its content, and holds no offset. */
export function createEditor({ createSpool }: EditContext): Editor {
  /** What has been read and not yet written. */
  const parts: Part[] = [];
  /** The end blocks and what follows them. New members go before these. */
  const ending: Part[] = [];
  let dialect: DialectName = "tar";
  const globals = new Map<string, Uint8Array>();

  function* read(input: Source, context: ReadContext): Steps<void, Item> {
    const tape = new Tape(input, context.limits);
    const { source } = tape;

    function* spooled(length: number): Steps<Part> {
      const head = tape.cut(source.position, source.position + length);
      if (length === 0) return { chunks: [head] };
      return { chunks: (yield* wait(createSpool().toSource(headed(head, source.lend(length))))).lend() };
    }

    const bystander: Bystander = {
      *meetPart(length, isWithinMember) {
        if (isWithinMember) throw inseparable(source.position);
        parts.push(yield* spooled(length));
      },
      *meetEnd(readsOn) {
        if (!readsOn && (yield* wait(source.fill(1)))) return void ending.push(yield* spooled(Infinity));
        (readsOn ? parts : ending).push(paddingPart(tape.cut().length, source.position, RECORD_SIZE, END_SIZE));
      },
      meetMember(item, needed) {
        dialect = needed;
        const head = tape.cut(source.position, item.end);
        item.original = { details: undefined, chunks: () => headed(head, source.lend(item.end - source.position)) };
      },
      globals,
    };
    yield* itemsOf(source, context, bystander);
  }

  /** Only pax records can say that a global one does not hold for a new member. */
  const dialectNow = (): DialectName => (dialect !== "pax" && overridesAny(globals) ? "tar" : dialect);

  return {
    read: (input, context) => iterate(read(input, context)),
    write(sink, context) {
      const writer = () => writerFor(dialectNow(), globals)(sink, context);
      function* add(entry: Entry, content: Chunks): Steps {
        yield* writeParts(sink, parts);
        yield writer().add(entry, content);
      }
      function* copy(original: Chunks): Steps {
        yield* writeParts(sink, parts);
        yield sink.writeAll(original);
      }
      return {
        get holds() {
          return HOLDINGS[dialectNow()];
        },
        refuse: (entry) => writer().refuse?.(entry),
        add: (entry, content) => run(add(entry, content)),
        copy: (_, original) => (parts.length === 0 ? sink.writeAll(original) : run(copy(original))),
        finish: () => run(writeParts(sink, [...parts, ...ending])),
      };
    },
  };
}

function inseparable(offset: number): ArchiveError {
  const message = "cannot update: a global pax header stands among the headers of one member";
  return new ArchiveError("unsupported", message, { offset, hint: "Convert it to a new tar first." });
}
