export { crc32 } from "#platform/checksums/crc32/crc32";
