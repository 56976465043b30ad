// Looks for an index when an archive is opened. What makes use of one is loaded only if there is one, or for a lookup.
import { collect } from "../base/bytes.ts";
import { watch } from "../base/driver.ts";
import { checkLimit } from "../base/limits.ts";
import type { Source } from "../stream/source.ts";
import type { Compressed, Entrance } from "./entrance.ts";

export interface Indexed extends Partial<Awaited<ReturnType<Entrance["readWhole"]>>> {
  entrance(): Promise<Entrance | undefined>;
}

export interface Circumstances {
  /** A whole read must then stay one request. */
  isRemote?: boolean;
  /** Opens the index file, if one was named, with its filter removed. */
  openIndexFile?(): Promise<{ source: Source; close(): Promise<void> }>;
}

/** `archive` is undefined for an input that cannot be entered. */
export async function findIndex(
  archive: Compressed | undefined,
  { isRemote, openIndexFile }: Circumstances,
): Promise<Indexed> {
  if (!archive && openIndexFile) throw (await import("../seek/index-file.ts")).cannotEnter();
  if (!archive) return { entrance: async () => undefined };
  const { input, seeking, context } = archive;
  const own = seeking.isOptional && !isRemote ? await seeking.find(input, context) : undefined;
  let loading: Promise<Entrance> | undefined;
  const entrance = (): Promise<Entrance> => {
    loading ??= import("./entrance.ts").then(({ Entrance }) => new Entrance(archive, own));
    return loading;
  };
  if (openIndexFile) await (await entrance()).useIndexFile(await readAll(await openIndexFile(), archive));
  return own || openIndexFile ? { entrance, ...(await (await entrance()).readWhole(isRemote)) } : { entrance };
}

function readAll(
  { source, close }: { source: Source; close(): Promise<void> },
  { context }: Compressed,
): Promise<Uint8Array> {
  const see = (): void => checkLimit(context.limits, "decoderMemory", source.position);
  return collect(watch(source.lend(), { see })).finally(close);
}
