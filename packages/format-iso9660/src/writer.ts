import type { Entry, FormatWriter, Refusal, Sink, WriteContext } from "@raft-archive/core";
import { copyPaced, fitOwnerIds, paddingFor } from "@raft-archive/kit";
import { FIRST_DESCRIPTOR_SECTOR, SECTOR_SIZE, sectorsFor, TIME_FIELDS } from "./layout.ts";
import { isStorable } from "./time.ts";
import { encodeDescriptor, encodeTerminator } from "./writing/descriptors.ts";
import { Hierarchy } from "./writing/hierarchy.ts";
import { Tree } from "./writing/tree.ts";

const LARGEST_ID = 2 ** 32 - 1;
// xorriso takes anything shorter for a blank disc.
const FEWEST_SECTORS = 32;

/** The directories come first but are known last, so the contents wait in a spool. */
export function writeIso(sink: Sink, context: WriteContext): FormatWriter {
  const tree = new Tree();
  const spool = context.createSpool();
  // Padding is added on the way out, or each tiny file would take a sector of the spool.
  const sizes: number[] = [];
  let nextSector = 0;
  return {
    takesUnknownSize: true,
    refuse: (entry) => refuseValues(entry) ?? tree.refuse(entry),
    async add(entry, content) {
      const start = spool.sink.position;
      await spool.sink.writeAll(content);
      const size = spool.sink.position - start;
      tree.add({ ...storable(entry, context), size }, size > 0 ? nextSector : 0);
      if (size > 0) sizes.push(size);
      nextSector += sectorsFor(size);
    },
    async finish() {
      const sectorsLeft = await writeMetadata(sink, tree, nextSector, context);
      const contents = await spool.toSource();
      for (const size of sizes) {
        await copyPaced(contents.chunks(size), sink, context);
        await sink.writeZeros(paddingFor(size, SECTOR_SIZE));
      }
      await sink.writeZeros((sectorsLeft - nextSector) * SECTOR_SIZE);
    },
  };
}

function refuseValues({ type, linkTarget = "", deviceMajor = 0, deviceMinor = 0 }: Entry): Refusal | undefined {
  if (type === "symlink" && (linkTarget === "" || linkTarget.includes("\0"))) {
    return { reason: "the link's target is empty or contains a NUL byte" };
  }
  if (deviceMajor >= 2 ** 12 || deviceMinor >= 2 ** 20) return { reason: "the device's number is too large" };
  return undefined;
}

function storable(entry: Entry, context: WriteContext): Entry {
  for (const name of TIME_FIELDS) {
    if (entry[name] && !isStorable(entry[name])) context.lose(name);
  }
  if (/^\/+[^/]/.test(entry.path)) context.lose("name");
  return { ...entry, ...fitOwnerIds(entry, LARGEST_ID, context) };
}

/**
 * Writes all that comes before the contents, in the order that a reader of a pipe needs: descriptors, path tables,
 * directories. Returns how many sectors of the image are left.
 */
async function writeMetadata(sink: Sink, tree: Tree, contentSectors: number, context: WriteContext): Promise<number> {
  const hierarchies = [false, true].map((isJoliet) => new Hierarchy(tree.root, isJoliet, context));
  for (const hierarchy of hierarchies) await hierarchy.list();
  let next = FIRST_DESCRIPTOR_SECTOR + hierarchies.length + 1;
  const pathTableSectors = hierarchies.map(({ pathTableSize }) => {
    const start = next;
    next += 2 * sectorsFor(pathTableSize);
    return start;
  });
  for (const hierarchy of hierarchies) next = await hierarchy.place(next);
  const contentSector = next;
  // Empty files point at the first sector of content, so there has to be one.
  const sectorCount = Math.max(contentSector + Math.max(1, contentSectors), FEWEST_SECTORS);

  await sink.writeZeros(FIRST_DESCRIPTOR_SECTOR * SECTOR_SIZE);
  for (const [i, hierarchy] of hierarchies.entries()) {
    const name = context.surroundings as string | undefined;
    const plan = { sectorCount, pathTableSector: pathTableSectors[i], time: context.defaultTime, name };
    await sink.write(encodeDescriptor(hierarchy, plan));
  }
  await sink.write(encodeTerminator());
  for (const hierarchy of hierarchies) await sink.writeAll([hierarchy.pathTable(true), hierarchy.pathTable(false)]);
  for (const hierarchy of hierarchies) await hierarchy.writeDirectories(sink, contentSector);
  return sectorCount - contentSector;
}
