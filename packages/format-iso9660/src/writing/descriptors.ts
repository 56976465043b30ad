import { encodeText } from "@raft-archive/core";
import { viewOf } from "@raft-archive/kit";
import { bothOrders, DESCRIPTOR, DESCRIPTOR_TYPE, NAME_WIDTH, SECTOR_SIZE, SIGNATURE, sectorsFor } from "../layout.ts";
import { encodeLongTime } from "../time.ts";
import type { Hierarchy } from "./hierarchy.ts";
import { encodeUtf16 } from "./names.ts";

const VOLUME_NAME = "CDROM";
const JOLIET_LEVEL_3 = "%/E";
/** The set, publisher, preparer and application, then three names of files. All are left blank. */
const CREDIT_WIDTHS = [128, 128, 128, 128, 37, 37, 37];

interface VolumePlan {
  sectorCount: number;
  /** The little-endian path table is here, and the big-endian one follows it. */
  pathTableSector: number;
  time: Date;
  /** That of the image which is being rewritten. Systems find some images by it. */
  name?: string;
}

export function encodeTerminator(): Uint8Array {
  return blankDescriptor(DESCRIPTOR_TYPE.terminator);
}

export function encodeDescriptor(hierarchy: Hierarchy, plan: VolumePlan): Uint8Array {
  const { sectorCount, pathTableSector, time, name = VOLUME_NAME } = plan;
  const { isJoliet, pathTableSize } = hierarchy;
  const bytes = blankDescriptor(isJoliet ? DESCRIPTOR_TYPE.supplementary : DESCRIPTOR_TYPE.primary);
  const setText = (text: string, offset: number, width: number): void => {
    const padded = text.padEnd(width);
    bytes.set(isJoliet ? encodeUtf16(padded.slice(0, width >> 1)) : encodeText(padded).subarray(0, width), offset);
  };

  setText("", DESCRIPTOR.systemName, NAME_WIDTH);
  setText(name, DESCRIPTOR.volumeName, NAME_WIDTH);
  bytes.set(bothOrders(sectorCount), DESCRIPTOR.blockCount);
  if (isJoliet) bytes.set(encodeText(JOLIET_LEVEL_3), DESCRIPTOR.escapes);
  bytes.set(bothOrders(1, 2), DESCRIPTOR.volumesInSet);
  bytes.set(bothOrders(1, 2), DESCRIPTOR.volumeNumber);
  bytes.set(bothOrders(SECTOR_SIZE, 2), DESCRIPTOR.blockSize);
  bytes.set(bothOrders(pathTableSize), DESCRIPTOR.pathTableSize);
  viewOf(bytes).setUint32(DESCRIPTOR.littleEndianPathTable, pathTableSector, true);
  viewOf(bytes).setUint32(DESCRIPTOR.bigEndianPathTable, pathTableSector + sectorsFor(pathTableSize));
  bytes.set(hierarchy.rootRecord(), DESCRIPTOR.root);
  let offset: number = DESCRIPTOR.credits;
  for (const width of CREDIT_WIDTHS) {
    setText("", offset, width);
    offset += width;
  }
  for (const at of [DESCRIPTOR.created, DESCRIPTOR.modified]) bytes.set(encodeLongTime(time), at);
  for (const at of [DESCRIPTOR.expires, DESCRIPTOR.effective]) bytes.set(encodeLongTime(), at);
  bytes[DESCRIPTOR.structureVersion] = 1;
  return bytes;
}

function blankDescriptor(type: number): Uint8Array {
  const bytes = new Uint8Array(SECTOR_SIZE);
  bytes[DESCRIPTOR.type] = type;
  bytes.set(encodeText(SIGNATURE), DESCRIPTOR.signature);
  bytes[DESCRIPTOR.version] = 1;
  return bytes;
}
