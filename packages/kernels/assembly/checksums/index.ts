// The checksums of zstd, lz4 and xz. The host keeps each running one, and puts it at HASH for a call. @fallback
export { addToHash, digest, HASH, HASH_SIZE, startHash } from "../shared/xxhash";
export { addToCrc64 } from "./crc64";

export const INPUT_SIZE: i32 = 32 * 1024;
export const INPUT: usize = memory.data(INPUT_SIZE, 64);
