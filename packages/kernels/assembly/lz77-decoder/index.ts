// Decodes whole blocks of lz4 and LZO. @fallback
//
// The output starts at `freeMemory`, and has COPY_SLACK bytes of room behind its limit. The input is followed by as many
// bytes of 1, which end any long length. Each step checks the input's end, so none strays beyond those.
export { reasonLength, reasonStart } from "../shared/decoder";
export { freeMemory } from "../shared/memory";
export { decodeLz4 } from "./lz4";
export { decodeLzo } from "./lzo";
