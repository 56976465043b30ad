export { END_OF_DATA } from "./model.ts";
export { CarrylessRangeDecoder, type RangeDecoder } from "./range-decoders.ts";
export { decodePpmd7, decodePpmd8 } from "./streams.ts";
export { Ppmd7Model } from "./variant-h.ts";
