import { ArchiveError, type ErrorDetails } from "./errors.ts";
import { encodeText } from "./text.ts";

/** Bounds on what an input may ask for. `Infinity` lifts one. */
export interface Limits {
  /** Bytes in a name or a link target. */
  nameLength: number;
  /** Bytes of metadata for one entry. */
  metadataSize: number;
  /** Filters nested in one another. */
  filters: number;
  /** Entries in one archive. */
  entries: number;
  /** Bytes that one decoder may hold. */
  decoderMemory: number;
  /** Output as a multiple of input, checked once the output passes `expansionFloor`. */
  expansion: number;
  /** Bytes of output that are allowed at any expansion. Unless it is set, 64 GiB may stream from behind one compressor. */
  expansionFloor: number;
  /** Bytes that all of an archive's contents may come to. There is no default. */
  totalSize?: number;
  /** Bytes that one entry may hold, holes included. There is no default. */
  entrySize?: number;
  /** Hash rounds spent on turning a password into a key. */
  keyRounds: number;
}

/** The limits that hold unless a call sets others. */
export const DEFAULT_LIMITS: Readonly<Limits> = Object.freeze({
  nameLength: 64 * 1024,
  metadataSize: 16 * 1024 ** 2,
  filters: 8,
  entries: 10_000_000,
  decoderMemory: 1.5 * 1024 ** 3,
  expansion: 1100,
  expansionFloor: 1024 ** 3,
  keyRounds: 2 ** 24,
});

const UNITS: Readonly<Record<keyof Limits, string>> = {
  nameLength: "bytes in a name",
  metadataSize: "bytes of metadata",
  filters: "nested filters",
  entries: "entries",
  decoderMemory: "bytes of decoder memory",
  expansion: "times expansion of the input",
  expansionFloor: "bytes of output",
  totalSize: "bytes in all",
  entrySize: "bytes in one entry",
  keyRounds: "key derivation rounds",
};

/** The command-line flag that sets a limit, without its dashes. */
export function flagOfLimit(name: keyof Limits): string {
  return `max-${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Throws an error that names the limit if `amount` is over it. */
export function checkLimit(limits: Limits, name: keyof Limits, amount: number, details?: ErrorDetails): void {
  if (amount <= (limits[name] ?? Infinity)) return;
  throw new ArchiveError("limit", `over the limit of ${limits[name]} ${UNITS[name]}`, {
    ...details,
    hint: `If you trust the input, raise it with --${flagOfLimit(name)} (limits.${name}).`,
  });
}

export function resolveLimits(chosen: Partial<Limits> = {}): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(chosen)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(UNITS, name)) throw new ArchiveError("usage", `there is no limit named "${name}"`);
    if (!(typeof value === "number" && value >= 0))
      throw new ArchiveError("usage", `limits.${name} must be a number, zero or more`);
    limits[name as keyof Limits] = value;
  }
  return limits;
}

export function checkNameLength(name: string, limits: Limits): void {
  // A UTF-16 unit takes three bytes at most, so short names need no encoding.
  if (name.length * 3 > limits.nameLength) checkLimit(limits, "nameLength", encodeText(name).length);
}
