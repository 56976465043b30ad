import { ArchiveError, type ReadContext, Source } from "@raft-archive/core";
import { joinVolumes } from "@raft-archive/core/contract";
import { SIGNATURE } from "../../layout.ts";
import { type EndRecord, signatureAt } from "./end-record.ts";

// "a.z01", "a.z02" and last "a.zip". WinZip also writes "a.zx01" and last "a.zipx".
const EARLIER_VOLUME = /^(.*\.)(z)(x?)\d{2,}$/is;
const LAST_VOLUME = /^(.*\.)(z)(?:ip(x?)|(x?)\d{2,})$/is;
const SMALLEST_VOLUME = 64 * 1024;

interface Volumes {
  /** All of them as one. */
  source: Source;
  /** Where each starts in `source`. */
  starts: number[];
}

/** The volume with the end record, if the input is named like an earlier one. */
export async function openLastVolume(context: ReadContext): Promise<Source | undefined> {
  const match = EARLIER_VOLUME.exec(context.name ?? "");
  if (!match) return undefined;
  const [, stem, z, x] = match;
  return openVolume(`${stem}${z}${z === "Z" ? "IP" : "ip"}${x}`, context);
}

/** Joins `last`, which holds `record`, to the volumes before it. */
export async function openVolumes(last: Source, record: EndRecord, context: ReadContext): Promise<Volumes> {
  const count = record.volume;
  const joined = (await signatureAt(last, 0)) === SIGNATURE.descriptor ? alreadyJoined(last, record) : undefined;
  if (joined) return joined;
  if (context.name === undefined) {
    throw new ArchiveError("unsupported", `this is the last of ${count + 1} volumes of a split zip`, {
      hint: "Open it as a file, with the other volumes (.z01 and so on) beside it.",
    });
  }
  const [, stem, z, x, earlierX] = LAST_VOLUME.exec(context.name) ?? ["", context.name.replace(/\.[^.]*$|$/, "."), "z"];
  const volumes: Source[] = [];
  const starts = [0];
  for (let number = 1; number <= count; number++) {
    const volume = await openVolume(`${stem}${z}${x ?? earlierX ?? ""}${String(number).padStart(2, "0")}`, context);
    volumes.push(volume);
    starts.push(starts[number - 1] + volume.size);
  }
  return { source: new Source(joinVolumes([...volumes, last])), starts };
}

/** After `cat a.z01 a.z02 a.zip`, where the directory lies tells how long the volumes were, if all were equally long. */
function alreadyJoined(source: Source, record: EndRecord): Volumes | undefined {
  const volumeSize = (record.start - record.directorySize - record.directoryOffset) / record.directoryVolume;
  if (!Number.isInteger(volumeSize) || volumeSize < SMALLEST_VOLUME || record.volume > source.size / volumeSize)
    return undefined;
  return { source, starts: Array.from({ length: record.volume + 1 }, (_, volume) => volume * volumeSize) };
}

async function openVolume(name: string, context: ReadContext): Promise<Source> {
  const volume = await context.openVolume(name);
  if (volume) return volume;
  throw new ArchiveError("truncated", `the volume "${name}" of this split zip is missing`, {
    hint: "Keep all volumes in one directory, under the names that they were made with.",
  });
}
