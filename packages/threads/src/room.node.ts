import { closeSync, openSync, readFileSync } from "node:fs";
import { devNull } from "node:os";

// A worker holds four or five. It must not take the last, which the caller needs for its files and modules.
const SPARE_DESCRIPTORS = 16;
// Where V8 cannot reserve a worker's heap it ends the process. This covers every worker that may be starting meanwhile.
const SPARE_ADDRESS_SPACE = 4 * 1024 ** 3;

/** Throws where starting a worker would do harm. */
export function checkRoomForWorker(): void {
  if (lacksDescriptors()) throw new Error("too many open files");
  if (addressSpaceLeft() < SPARE_ADDRESS_SPACE) throw new Error("too little address space");
}

function lacksDescriptors(): boolean {
  const opened: number[] = [];
  try {
    while (opened.length < SPARE_DESCRIPTORS) opened.push(openSync(devNull, "r"));
    return false;
  } catch (error) {
    return ["EMFILE", "ENFILE"].includes((error as NodeJS.ErrnoException).code ?? "");
  } finally {
    for (const fd of opened) closeSync(fd);
  }
}

/** What `ulimit -v` leaves. Only Linux tells. */
function addressSpaceLeft(): number {
  try {
    const limit = /^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"))?.[1];
    const used = limit && /^VmSize:\s*(\d+)/m.exec(readFileSync("/proc/self/status", "latin1"))?.[1];
    return used ? Number(limit) - Number(used) * 1024 : Infinity;
  } catch {
    return Infinity;
  }
}
