import type { Entry } from "@raft-archive/core";
import { ioError } from "@raft-archive/core/internal";

/** Node has no call for devices or named pipes, so the system's own tools make them. No shell is involved. */
export async function makeSpecialFile(
  absolutePath: string,
  { type, deviceMajor = 0, deviceMinor = 0 }: Entry,
): Promise<void> {
  const { execFile } = await import("node:child_process");
  const device = [type === "block-device" ? "b" : "c", String(deviceMajor), String(deviceMinor)];
  const [tool, args] = type === "fifo" ? ["mkfifo", [absolutePath]] : ["mknod", [absolutePath, ...device]];
  await new Promise<void>((resolve, reject) => {
    execFile(tool, args, { env: { PATH: "/usr/bin:/bin:/usr/sbin:/sbin" } }, (error, _output, complaint) =>
      error ? reject(ioError(`create it with ${tool}`, complaint.trim().split(": ").at(-1) || error)) : resolve(),
    );
  });
}
