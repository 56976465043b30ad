import type { Entry } from "@raft-archive/all";
import { type Member, readEach } from "@raft-archive/core/internal";
import { digestOf } from "@raft-archive/disk/internal";
import { withoutSecrets } from "@raft-archive/http/internal";
import { formatTime } from "@raft-archive/kit";
import { type Arguments, usageError } from "../command-line/arguments.ts";
import { archivesAndPatterns, forEachArchive } from "../command-line/each-archive.ts";
import { openOperand, selectOptions } from "../command-line/options.ts";
import { jsonLine, modeText, type Paint, printable, readableSize } from "../terminal/display.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { drawTree, paintName } from "../terminal/tree.ts";

type Listed = Entry & { sha256?: string };

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  const [archives, patterns] = archivesAndPatterns(args);
  if (args.has("tree") && (args.has("json") || args.has("sha256")))
    throw usageError("--tree goes with neither --json nor --sha256");
  await forEachArchive(archives, args.has("each"), terminal, (archive) => list(archive, patterns, args, terminal));
}

async function list(operand: string, patterns: string[], args: Arguments, terminal: Terminal): Promise<void> {
  const selection = selectOptions(args, patterns);
  const archive = args.has("each") ? withoutSecrets(operand) : undefined;
  const forTree: Entry[] = [];
  const totals = args.has("totals") ? new (await import("../terminal/totals.ts")).Totals() : undefined;
  const line = args.has("long") ? longLine : shortLine;
  const describe = (entry: Listed): string =>
    args.has("json") ? jsonOf(entry, archive) : line(entry, terminal.qualified(entry.path), terminal.paint);

  const show = async (_: Entry, member: Member): Promise<void> => {
    const { entry, error } = member;
    const listed: Listed =
      args.has("sha256") && entry.type === "file" ? { ...entry, ...(await digestOf(member)) } : entry;
    if (args.has("tree")) forTree.push(entry);
    else await terminal.print(describe(listed));
    if (totals) await totals.add(listed, member);
    // A link whose target is encrypted is still listed: listing needs no password.
    if (error && (error.code !== "password" || args.has("sha256"))) throw error;
  };

  const reader = await openOperand(operand, args, terminal);
  if (!args.has("sha256")) await reader.skim();
  if (archive !== undefined && args.has("tree")) await terminal.print(terminal.paint("bold", `${printable(archive)}:`));
  try {
    await readEach(reader, show, terminal.failEntry, { ...selection, links: "listed" });
  } finally {
    for (const row of drawTree(forTree, terminal.paint, args.has("long"))) await terminal.print(row);
  }
  if (!totals) return;
  const sums = totals.of(reader.operation.progress);
  const name = archive === undefined ? "" : `${printable(archive)}: `;
  await terminal.print(args.has("json") ? jsonLine({ archive, totals: sums }) : name + totals.describe(sums));
}

function jsonOf(entry: Listed, archive: string | undefined): string {
  const { path, type, size, mode, mtime, linkTarget, uid, gid, uname, gname, sha256 } = entry;
  return jsonLine({
    archive,
    path,
    type,
    size,
    mode,
    mtime: mtime && formatTime(mtime),
    linkTarget,
    uid,
    gid,
    uname,
    gname,
    sha256,
  });
}

function shortLine(entry: Listed, name: string, paint: Paint): string {
  return (entry.sha256 ? `${entry.sha256}  ` : "") + paintName(name, entry, paint);
}

function longLine(entry: Listed, name: string, paint: Paint): string {
  const { type, size, uname, uid, gname, gid, mtime, linkTarget } = entry;
  const mode = entry.mode === undefined ? `${modeText(entry)[0]}?????????` : modeText(entry);
  const owner = printable([uname || uid, gname || gid].filter((part) => part !== undefined).join("/") || "-");
  const amount = type.endsWith("-device")
    ? `${entry.deviceMajor},${entry.deviceMinor}`
    : size === undefined
      ? "-"
      : readableSize(size);
  const link = linkTarget === undefined ? "" : ` ${type === "hardlink" ? "link to" : "->"} ${printable(linkTarget)}`;
  const digest = entry.sha256 ? `  ${entry.sha256}` : "";
  return `${mode}  ${owner.padEnd(13)} ${amount.padStart(10)}  ${localTime(mtime)}  ${paintName(name, entry, paint)}${link}${digest}`;
}

function localTime(time: Date | undefined): string {
  if (!time) return "-".padEnd(16);
  const two = (value: number): string => String(value).padStart(2, "0");
  return `${time.getFullYear()}-${two(time.getMonth() + 1)}-${two(time.getDate())} ${two(time.getHours())}:${two(time.getMinutes())}`;
}
