import { type Editor, iterate } from "@raft-archive/core/contract";
import { LAYOUTS } from "./header.ts";
import { type Findings, itemsOf, type MemberHead } from "./reader.ts";
import { CpioWriter } from "./writer.ts";

export function createEditor(): Editor<MemberHead> {
  const findings: Findings = { layout: LAYOUTS.newc, divisions: [], ending: [] };
  return {
    read: (source, context) => iterate(itemsOf(source, context, findings)),
    write: (sink, context) => new CpioWriter(sink, context, findings),
  };
}
