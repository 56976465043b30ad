// "unzip -l" and "unzip -v", in Info-ZIP's columns, which scripts cut fields from.
import type { Consume } from "@raft-archive/core/internal";
import { counted } from "../../terminal/display.ts";
import { checkListable, clockOf } from "../shared/listing.ts";
import { AS_THEY_STAND, type Job, nameOf, shown } from "./job.ts";
import { methodOf } from "./methods.ts";
import { headerOf, type Sizes, saving, sizesOf } from "./storage.ts";

const SHORT_RULES = {
  top: "  Length      Date    Time    Name\n---------  ---------- -----   ----",
  bottom: "---------                     -------",
};

const LONG_RULES = {
  top: " Length   Method    Size  Cmpr    Date    Time   CRC-32   Name\n--------  ------  ------- ---- ---------- ----- --------  ----",
  bottom: "--------          -------  ---                            -------",
};

const column = (value: number | string, width: number): string => String(value).padStart(width);

export async function list(job: Job): Promise<void> {
  const { line } = job;
  const isLong = line.has("verbose") || line.count("list") > 1;
  const rules = isLong ? LONG_RULES : SHORT_RULES;
  const total: Sizes = { size: 0, packed: 0 };
  const show: Consume = async (entry, origin) => {
    const sizes = await sizesOf(origin);
    const { year, month, day, hour, minute } = clockOf(entry.mtime);
    const time = `${year}-${month}-${day} ${hour}:${minute}`;
    const crc = headerOf(origin)?.crc.toString(16).padStart(8, "0") ?? "-".repeat(8);
    const fields = isLong
      ? `${sizeColumns(sizes, methodOf(origin).long)} ${time} ${crc}`
      : `${column(sizes.size, 9)}  ${time} `;
    await job.terminal.print(`${fields}  ${shown(nameOf(entry))}`);
    if (entry.comment) await job.tell(entry.comment.trimEnd().split(/\r?\n/).map(shown).join("\n"));
    total.size += sizes.size;
    total.packed += sizes.packed;
    checkListable(origin.error);
  };
  await job.tell(rules.top, 1);
  await job.each(show, job.fail, AS_THEY_STAND);
  const sums = isLong ? sizeColumns(total, "") + " ".repeat(28) : column(total.size, 9) + " ".repeat(21);
  await job.tell(`${rules.bottom}\n${sums}${counted(job.selected, "file", "files").replaceAll(",", "")}`, 1);
}

function sizeColumns(sizes: Sizes, method: string): string {
  const saved = saving(sizes);
  const percent = `${saved < 0 ? "-" : ""}${Math.round(Math.abs(saved) / 10)}%`;
  return `${column(sizes.size, 8)}  ${method.padEnd(7)}${column(sizes.packed, 8)} ${column(percent, 4)}`;
}
