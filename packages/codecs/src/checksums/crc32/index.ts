export { crc32 } from "#platform/checksums/crc32/crc32";
export { joinCrc32 } from "./combine.ts";
