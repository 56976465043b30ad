import { ArchiveError, type ReadContext, type Source } from "@raft-archive/core";
import { drain } from "@raft-archive/core/contract";
import { skipZeros } from "@raft-archive/kit";

// No compressed format has a member this short.
const HARMLESS_GAP = 8;

/** How the members of a compressed file follow one another. */
export interface Members {
  name: string;
  /** What a member may start with. All have one length. */
  magics: readonly string[];
  /** For a format that defines padding: zeros may follow any member, in multiples of this. */
  paddingUnit?: number;
}

/**
 * Call after each member of a compressed file. True if another follows.
 * Zeros at the end are padding. Anything else is skipped with a warning, as the C commands do.
 */
export async function hasNextMember(source: Source, context: ReadContext, members: Members): Promise<boolean> {
  // Members may be many, and have no output.
  await context.pace();
  const start = source.position;
  const goesOn = await skipZeros(source, context);
  const zeroCount = source.position - start;
  const found = goesOn && (await startsMember(source, members));
  if (goesOn && !found) await ignoreRest(source, context, `${members.name} stream`);
  else if (!context.passesRest?.()) warnOfZeros(context, members, start, zeroCount, found);
  return found;
}

/** No data is misread, but such zeros are the only sign that some was lost, and the C commands stop at them. */
function warnOfZeros(context: ReadContext, members: Members, start: number, count: number, isGap: boolean): void {
  const { name, paddingUnit } = members;
  if (paddingUnit && count % paddingUnit !== 0) {
    context.warnOnce(
      "padding",
      `the ${name} stream padding at byte ${start} is not a multiple of ${paddingUnit} bytes`,
    );
  } else if (!paddingUnit && isGap && count > HARMLESS_GAP) {
    context.warnOnce("padding", `skipped ${count} zeros between two ${name} members, at byte ${start}`);
  }
}

async function startsMember(source: Source, { name, magics }: Members): Promise<boolean> {
  const { length } = magics[0];
  const next = await source.peek(length);
  const wrongBytes = Math.min(...magics.map((magic) => next.filter((byte, i) => byte !== magic.charCodeAt(i)).length));
  const details = { offset: source.position };
  if (wrongBytes === 0 && next.length === length) return true;
  if (wrongBytes === 0)
    throw new ArchiveError("truncated", `the input is truncated at the start of a ${name} member`, details);
  // One wrong byte among three or more is far more likely damage than junk, and skipping it would lose a member.
  if (wrongBytes === 1 && next.length >= 3)
    throw new ArchiveError("corrupt", `a later ${name} member has a damaged header`, details);
  return false;
}

export async function ignoreRest(source: Source, context: ReadContext, subject: string): Promise<void> {
  if (context.passesRest?.()) return;
  context.warn("trailing-data", `ignored data after the end of the ${subject}, at byte ${source.position}`);
  // A filter further out verifies its checksum only when it is read to its end.
  if (!source.seekable) await drain(source.lend());
}
