import type { Entry } from "@raft-archive/all";
import { type Member, readEach } from "@raft-archive/core/internal";
import { digestOf } from "@raft-archive/disk/internal";
import { formatTime } from "@raft-archive/kit";
import { type Arguments, usageError } from "../command-line/arguments.ts";
import { openOperand, selectOptions } from "../command-line/options.ts";
import { jsonLine, modeText, type Paint, printable, readableSize } from "../terminal/display.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { drawTree, paintName } from "../terminal/tree.ts";

type Listed = Entry & { sha256?: string };

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  const [archive, ...patterns] = args.operands;
  if (args.has("tree") && (args.has("json") || args.has("sha256")))
    throw usageError("--tree goes with neither --json nor --sha256");
  const selection = selectOptions(args, patterns);
  const forTree: Entry[] = [];
  const describe = args.has("json") ? jsonOf : args.has("long") ? longLine : shortLine;

  const show = async (_: Entry, member: Member): Promise<void> => {
    const { entry, error } = member;
    const listed: Listed =
      args.has("sha256") && entry.type === "file" ? { ...entry, ...(await digestOf(member)) } : entry;
    if (args.has("tree")) forTree.push(entry);
    else await terminal.print(describe(listed, terminal.paint));
    // A link whose target is encrypted is still listed: listing needs no password.
    if (error && (error.code !== "password" || args.has("sha256"))) throw error;
  };

  const reader = await openOperand(archive, args, terminal);
  try {
    await readEach(reader, show, terminal.fail, { ...selection, links: "listed" });
  } finally {
    for (const line of drawTree(forTree, terminal.paint, args.has("long"))) await terminal.print(line);
  }
}

function jsonOf({ path, type, size, mode, mtime, linkTarget, uid, gid, uname, gname, sha256 }: Listed): string {
  return jsonLine({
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

function shortLine(entry: Listed, paint: Paint): string {
  return (entry.sha256 ? `${entry.sha256}  ` : "") + paintName(entry.path, entry, paint);
}

function longLine(entry: Listed, paint: Paint): string {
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
  return `${mode}  ${owner.padEnd(13)} ${amount.padStart(10)}  ${localTime(mtime)}  ${paintName(entry.path, entry, paint)}${link}${digest}`;
}

function localTime(time: Date | undefined): string {
  if (!time) return "-".padEnd(16);
  const two = (value: number): string => String(value).padStart(2, "0");
  return `${time.getFullYear()}-${two(time.getMonth() + 1)}-${two(time.getDate())} ${two(time.getHours())}:${two(time.getMinutes())}`;
}
