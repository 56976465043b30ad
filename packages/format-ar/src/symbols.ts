// The index by which a linker finds the member that defines a symbol.
import { concat } from "@raft-archive/core/contract";

/** By the name of GNU's two kinds. Each holds a count, every symbol's member offset, and then the symbols. */
export const SYMBOL_OFFSET_WIDTHS: ReadonlyMap<string, number> = new Map([
  ["/", 4],
  ["/SYM64/", 8],
]);

export interface IndexedSymbol {
  /** Where its member's header is. */
  offset: number;
  /** With its NUL. */
  name: Uint8Array;
}

export const bigEndian = (bytes: Uint8Array): number => bytes.reduce((sum, byte) => sum * 256 + byte, 0);

/** Undefined if `body` is no such index. */
export function decodeSymbols(body: Uint8Array, width: number): IndexedSymbol[] | undefined {
  const count = bigEndian(body.subarray(0, width));
  const symbols: IndexedSymbol[] = [];
  for (let index = 1, at = (count + 1) * width; index <= count; index++) {
    const end = body.indexOf(0, at) + 1;
    if (end === 0) return undefined;
    symbols.push({
      offset: bigEndian(body.subarray(index * width, (index + 1) * width)),
      name: body.subarray(at, end),
    });
    at = end;
  }
  return symbols;
}

export function encodeSymbols(symbols: readonly IndexedSymbol[], width: number): Uint8Array {
  const numbers = new Uint8Array((symbols.length + 1) * width);
  [symbols.length, ...symbols.map(({ offset }) => offset)].forEach((number, index) => {
    for (let at = width - 1, rest = number; at >= 0; at--, rest = Math.floor(rest / 256)) {
      numbers[index * width + at] = rest % 256;
    }
  });
  const body = concat([numbers, ...symbols.map(({ name }) => name)]);
  return body.length % 2 ? concat([body, Uint8Array.of(0)]) : body;
}
