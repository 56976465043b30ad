// The modes -t and -x.
import type { Entry, Warning } from "@raft-archive/core";
import { type Consume, type Cursor, readEach, type TransferOptions, truePath } from "@raft-archive/core/internal";
import { pathFrom } from "@raft-archive/disk/internal";
import { checkListable } from "../shared/listing.ts";
import { Survey } from "../shared/survey.ts";
import { checkDirectory, IS_ROOT, unpack } from "../shared/unpacking.ts";
import { wantsXattrs } from "./attributes.ts";
import type { Job } from "./job.ts";
import { overrides } from "./overrides.ts";
import { renaming, topLevelOf, under } from "./renaming.ts";
import { choosing, readMembers } from "./selection.ts";
import { chain, mapOf, type Step } from "./steps.ts";
import { parseProgram } from "./values/compression.ts";
import { nanosecondsOf } from "./values/dates.ts";

const STAYS_INSIDE = "-P does not apply to extraction, which never leaves its destination";

/** Hands the archive's chosen entries, renamed, to a consumer. */
export type Pass = (consume: Consume, onError?: Job["fail"], options?: TransferOptions) => Promise<void>;

export async function read(job: Job): Promise<void> {
  if (job.mode === "list") {
    const changes = job.line.has("show-transformed-names") ? renaming(job) : undefined;
    const check: Consume = async (_, { error }) => checkListable(error);
    return reading(job, changes, (pass) => pass(check, job.fail, { links: "listed" }));
  }
  if (!job.line.has("to-stdout")) return extract(job);
  const copy: Consume = async (_, origin) => {
    for await (const chunk of origin.open(true)) await job.terminal.write(chunk);
  };
  return reading(job, renaming(job), (pass) => pass(copy));
}

/** Opens the archive for `work`, and afterwards complains of the patterns that matched nothing. */
export async function reading(
  job: Job,
  changes: Step | undefined,
  work: (pass: Pass, reader: Cursor) => Promise<void>,
  open: () => Promise<Cursor> = () => job.open(),
): Promise<void> {
  const { line, reporter } = job;
  // Content decides, but an unknown program might have done more than to decompress.
  for (const command of line.list("use-compress-program") ?? []) parseProgram(command, false);
  const members = await readMembers(job);
  const map = mapOf(chain(choosing(job, members), changes));
  const reader = await open();
  reporter.from(reader.format);
  const pass: Pass = (consume, onError = job.fail, options = {}) => {
    const announcing: Consume = async (entry, origin) => {
      await reporter.announce(entry, origin.entry.path);
      return consume(entry, origin);
    };
    return readEach(reader, announcing, onError, { map, ...options });
  };
  try {
    await work(pass, reader);
  } finally {
    await reader.close();
  }
  const { inputSize, inputBytes } = reader.operation.progress;
  reporter.total(inputSize ?? inputBytes);
  members.checkAllMatched();
}

/** Where the -C flags lead, each from the one before. */
export function directoryOf({ line }: Job): string {
  const directory = (line.list("directory") ?? []).reduce(pathFrom, ".");
  checkDirectory(directory);
  return directory;
}

async function extract(job: Job): Promise<void> {
  const { line, terminal } = job;
  const top = topLevelOf(job);
  // The user may name any place, though no entry may.
  const isElsewhere = top !== undefined && /^(\w:)?[/\\]|(^|[/\\])\.\.([/\\]|$)/.test(top);
  const directory = isElsewhere ? pathFrom(directoryOf(job), top) : directoryOf(job);
  const modes = line.lastOf("preserve-permissions", "no-same-permissions");
  const owners = line.lastOf("same-owner", "no-same-owner", "o");
  const existing = line.lastOf("overwrite", "keep-old-files", "skip-old-files", "keep-newer-files");
  const isRefusing = existing === "keep-old-files" && job.isGnu;
  const options = {
    ignoresUmask: IS_ROOT,
    exactModes: modes === undefined ? undefined : modes === "preserve-permissions",
    owners: owners === undefined ? IS_ROOT : owners === "same-owner",
    xattrs: wantsXattrs(line),
    numericOwner: line.has("numeric-owner"),
    times: !line.has("modification-time"),
    makesHoles: line.has("sparse"),
    overwrite: !isRefusing,
    keepExisting: !isRefusing && Boolean(existing?.endsWith("-old-files")),
    keepDirectoryLinks: line.has("keep-directory-symlink") || line.has("dereference"),
  };
  const onWarning = (warning: Warning): void => {
    if (warning.code !== "absolute-path" || !line.has("absolute-names")) job.warn(warning);
    else job.warn({ message: `${warning.message}: ${STAYS_INSIDE}` });
  };
  const fail: Job["fail"] = (error) => {
    if (error.code === "unsafe-path" && line.has("absolute-names")) error.hint = `${STAYS_INSIDE}.`;
    job.fail(error);
  };
  const isSpared = sparing(job, new Survey(directory, options.keepDirectoryLinks), existing === "keep-newer-files");
  const changes = chain(renaming(job), top !== undefined && !isElsewhere && under(top), overrides(job));
  const work = (pass: Pass, reader: Cursor): Promise<void> => {
    return unpack(directory, options, reader.operation, fail, (add, onError) =>
      pass(async (entry, origin) => !isSpared(entry) && add(entry, origin), onError),
    );
  };
  const readsAll = line.operands.length === 0 && !line.has("files-from");
  await reading(job, changes, work, () =>
    job.open(job.archive, { signal: terminal.interruptSignal(), onWarning, readsAll }),
  );
}

/** Tells whether what is on disk stays as it is, by --keep-newer-files or --no-overwrite-dir. */
function sparing(job: Job, survey: Survey, keepsNewer: boolean): (entry: Entry) => boolean {
  const keepsDirectories = job.line.lastOf("no-overwrite-dir", "overwrite-dir") === "no-overwrite-dir";
  return (entry) => {
    if (!(entry.type === "directory" ? keepsDirectories : keepsNewer)) return false;
    const { stats } = survey.lookUp(truePath(entry));
    if (entry.type === "directory") return Boolean(stats?.isDirectory());
    if (!stats || stats.isDirectory() || !entry.mtime || stats.mtimeNs < nanosecondsOf(entry.mtime)) return false;
    job.warn({ code: "newer-kept", message: "the file on disk is no older, and was kept", entry: entry.path });
    return true;
  };
}
