// "unzip -Z", in zipinfo's columns.

import type { Entry } from "@raft-archive/core";
import type { Consume, Member } from "@raft-archive/core/internal";
import { modeText } from "../../terminal/display.ts";
import { checkListable, clockOf } from "../shared/listing.ts";
import { AS_THEY_STAND, type Job, nameOf, shown } from "./job.ts";
import { methodOf } from "./methods.ts";
import { headerOf, isEncrypted, isMarkedAsText, type Sizes, saving, sizesOf } from "./storage.ts";

const HOSTS = "fat ami vms unx cms atr hpf mac zzz cpm t20 ntf qds aco vft mvs be_ nsk ths osx".split(" ");
const UNIX = 3;
const HAS_DESCRIPTOR = 8;
const DOS = { readOnly: 1, hidden: 2, system: 4, archive: 32 };

export async function zipinfo(job: Job): Promise<void> {
  const { line, reader, terminal } = job;
  const layout = line.lastOf("names", "bare-names", "short", "medium", "long");
  const isWhole = !job.hasPatterns && !layout?.endsWith("names");
  const isAsked = line.has("heading") || line.has("totals");
  const listsEntries = layout !== undefined || !isAsked || job.hasPatterns;
  const shows = (flag: string): boolean => layout !== "names" && (line.has(flag) || (isWhole && listsEntries));
  // The heading counts the entries, so with one they have to wait.
  const waiting: string[] = [];
  const total: Sizes = { size: 0, packed: 0 };
  const show: Consume = async (entry, origin) => {
    const sizes = layout === "names" ? { size: 0, packed: 0 } : await sizesOf(origin);
    const text = (layout?.endsWith("names") ? "" : details(origin, sizes, layout, job)) + shown(nameOf(entry));
    if (listsEntries) await (shows("heading") ? waiting.push(text) : terminal.print(text));
    total.size += sizes.size;
    total.packed += sizes.packed;
    checkListable(origin.error);
  };
  await job.each(show, job.fail, AS_THEY_STAND);
  if (shows("heading")) {
    const { inputSize, inputBytes, entries } = reader.operation.progress;
    await terminal.print(`Archive:  ${shown(job.archive)}`);
    await terminal.print(`Zip file size: ${inputSize ?? inputBytes} bytes, number of entries: ${entries}`);
  }
  for (const text of waiting) await terminal.print(text);
  if (shows("totals")) {
    const sums = `${total.size} bytes uncompressed, ${total.packed} bytes compressed`;
    const files = job.selected === 1 ? "file" : "files";
    await terminal.print(`${job.selected} ${files}, ${sums}:  ${(saving(total) / 10).toFixed(1)}%`);
  }
  await job.reportUnmatched();
}

function details(member: Member, sizes: Sizes, layout: string | undefined, { line }: Job): string {
  const { entry } = member;
  const { flags = 0, host = UNIX, version = 0, fields = [], compressedSize } = headerOf(member) ?? {};
  const kind = isMarkedAsText(member) ? "t" : "b";
  const additions = "-lxX"[(flags & HAS_DESCRIPTOR ? 1 : 0) + (fields.length > 0 ? 2 : 0)];
  const { year, month, monthName, day, hour, minute, second } = clockOf(entry.mtime);
  return [
    (entry.mode === undefined || HOSTS[host] === "fat" ? dosMode(entry) : modeText(entry)).padEnd(10),
    (version / 10).toFixed(1).padStart(4),
    HOSTS[host] ?? "???",
    String(sizes.size).padStart(8),
    (isEncrypted(member) ? kind.toUpperCase() : kind) + additions,
    ...(layout === "long" ? [String(compressedSize ?? sizes.size).padStart(8)] : []),
    ...(layout === "medium" ? [`${Math.trunc((saving(sizes) + 5) / 10)}%`.padStart(3)] : []),
    methodOf(member).short,
    line.has("decimal-time")
      ? `${year}${month}${day}.${hour}${minute}${second}`
      : `${year.slice(-2)}-${monthName}-${day} ${hour}:${minute}`,
    "",
  ].join(" ");
}

function dosMode({ path, type, dosAttributes = 0 }: Entry): string {
  const letter = (bit: number, ifSet: string, ifClear = "-"): string => (dosAttributes & bit ? ifSet : ifClear);
  const runs = type === "directory" || /\.(?:com|exe|btm|cmd|bat)$/i.test(path);
  const rights = `r${letter(DOS.readOnly, "-", "w")}${runs ? "x" : "-"}`;
  return `${type === "directory" ? "d" : "-"}${rights}${letter(DOS.archive, "a")}${letter(DOS.hidden, "h")}${letter(DOS.system, "s")}`;
}
