// The mode --delete.
import { registry } from "@raft-archive/all";
import type { Entry } from "@raft-archive/core";
import { edit } from "@raft-archive/core/internal";
import { update } from "@raft-archive/disk";
import { inputOf, outputOf, readOptions } from "../../command-line/options.ts";
import type { Job } from "./job.ts";
import { readMembers } from "./selection.ts";

export async function remove(job: Job): Promise<void> {
  const { archive, line, terminal } = job;
  const members = await readMembers(job);
  const options = {
    ...readOptions(line, terminal),
    // With no pattern, the other modes take everything. This one takes nothing.
    map: ({ path }: Entry) => !(members.hasIncludes && members.takes(path)),
    registry,
    onWarning: job.warn,
    signal: terminal.interruptSignal(),
  };
  if (archive !== "-") await update(archive, options);
  else await edit(inputOf(archive), outputOf(archive, { format: "tar" }, terminal), options);
  members.checkAllMatched();
}
