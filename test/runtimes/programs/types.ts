// Compiled, and never run, under each of TypeScript's ways to find modules.
import { open } from "node:fs/promises";
import {
  type ConvertReport,
  convert,
  MemoryOutput,
  openArchive,
  openFileSystem,
  pack,
  streamArchive,
  unpack,
} from "raft-archive";
import { encodeText, type OutputCallbacks, type Registry } from "raft-archive/core";
import { nodePlatform } from "raft-archive/disk";
import { gzip } from "raft-archive/filters/gzip";
import { raft } from "raft-archive/formats/raft";
import { webPlatform } from "raft-archive/http";
import { openFileSystemSync, packSync } from "raft-archive/sync";

export const registries: Registry[] = [nodePlatform, webPlatform].map((platform) => ({
  formats: [raft],
  filters: [gzip],
  platform,
}));

export async function gatherEveryByteArray(): Promise<Blob> {
  const parts: BlobPart[] = [encodeText("text"), new MemoryOutput().bytes(), await pack({}, { format: "zip" })];
  (await unpack("a.zip")).forEach((bytes) => void parts.push(bytes));
  for await (const entry of await openArchive(await open("a.zip"))) {
    parts.push(await entry.bytes(), entry.rawPath ?? "", entry.xattrs?.get("user.a") ?? "");
    parts.push((await entry.stream().getReader().read()).value ?? "");
    for await (const chunk of entry) parts.push(chunk);
    for await (const chunk of entry.storedChunks()) parts.push(chunk);
  }
  parts.push((await streamArchive({}, { format: "zip" }).getReader().read()).value ?? "");
  const output: OutputCallbacks = { write: (bytes) => void parts.push(bytes) };
  await convert("a.zip", output, { format: "tar" });
  return new Blob(parts);
}

export const textAtOnce = (): string =>
  openFileSystemSync(packSync({ a: () => "x" }, { format: "zip" })).readFileSync("a", "utf8");

export const answer = (): Response => new Response(streamArchive({}, { format: "zip" }));

export async function readAsFiles(): Promise<string[]> {
  const site = await openFileSystem("a.zip");
  site.createReadStream("a", { start: 1 }).pipe(process.stdout);
  const [first] = await site.readdir("/", { withFileTypes: true });
  return [(await site.readFile(first.name)).toString("hex"), await site.readFile("a", "utf8")];
}

/** Wider types, which callers may well have written, are still taken. */
export function convertInto(stream: WritableStream<Uint8Array>, bytes: Uint8Array): Promise<ConvertReport> {
  return convert(bytes, stream, { format: "tar" });
}

// @ts-expect-error: the declarations must not have decayed to `any`.
export const wrong = () => pack({}, { format: 1 });
