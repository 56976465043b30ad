// What `postMessage` would lose or refuse, put into a form that it carries and taken out again on the other thread.
import { ArchiveError } from "@raft-archive/core";
import { PATHS_AS_READ } from "@raft-archive/core/internal";

/** Every object but bytes travels as its kind and its parts. */
export type Parcel = readonly [kind: string, ...parts: unknown[]];

/** What one side does for the values that must stay where they are, such as functions. */
export interface Customs {
  /** Undefined leaves the value to the common rules. `owner` is the object that it is a field of. */
  wrap(value: object, owner?: object): Parcel | undefined;
  unwrap(parcel: Parcel): unknown;
  /** Collects the buffers that may be moved, as nobody else uses them. Without it, all bytes are copied. */
  moved?: Set<ArrayBuffer>;
}

// Below this, a copy is quicker than a move.
const LEAST_MOVED = 64 * 1024;
const ERRORS: Readonly<Record<string, ErrorConstructor>> = { TypeError, RangeError };
const KIND_TESTS = [
  "isFile",
  "isDirectory",
  "isSymbolicLink",
  "isBlockDevice",
  "isCharacterDevice",
  "isFIFO",
  "isSocket",
];

/** The prototypes of `Stats` and `Dirent`, by the one test that is true. */
const KINDS = new Map(
  KIND_TESTS.map((kind) => [kind, Object.fromEntries(KIND_TESTS.map((test) => [test, () => test === kind]))]),
);

/** Not `instanceof`, as a test runner may give each file its own `Map` and `Date`. */
const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export function wrap(value: unknown, customs: Customs, owner?: object): unknown {
  if (value === null || (typeof value !== "object" && typeof value !== "function")) return value;
  if (ArrayBuffer.isView(value)) return wrapBytes(value, customs);
  const special = customs.wrap(value, owner);
  if (special) return special;
  const inner = (item: unknown): unknown => wrap(item, customs);
  if (Array.isArray(value)) return ["Array", value.map(inner)];
  const tag = tagOf(value);
  if (tag === "Map") return [tag, Array.from(value as Map<unknown, unknown>, (pair) => pair.map(inner))];
  if (tag === "Set") return ["Array", Array.from(value as Set<unknown>, inner)];
  if (tag === "URL") return [tag, String(value)];
  if (tag.endsWith("ArrayBuffer")) return wrapBytes(new Uint8Array(value as ArrayBuffer), customs);
  const fields = namesOf(value).map((name) => [name, wrap(Reflect.get(value, name), customs, value)]);
  if (tag === "Date") return [tag, fields, (value as Date).getTime()];
  if (value instanceof Error) return ["Error", fields, value.name, value.message, inner(value.cause)];
  const tests = value as Record<string, () => boolean>;
  return ["Object", fields, customs.moved && "isFIFO" in value ? KIND_TESTS.find((test) => tests[test]()) : undefined];
}

/** Its own fields, and the getters of its classes. */
function namesOf(value: object): string[] {
  const names = Object.keys(value);
  for (
    let shape = Object.getPrototypeOf(value);
    shape && Object.getPrototypeOf(shape);
    shape = Object.getPrototypeOf(shape)
  ) {
    for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(shape))) if (get) names.push(name);
  }
  return names;
}

function wrapBytes(view: ArrayBufferView, { moved }: Customs): unknown {
  const { buffer, byteOffset, byteLength } = view;
  const isBuffer = Buffer.isBuffer(view);
  // A view would take its whole buffer along.
  const isWhole = byteLength === buffer.byteLength;
  const plain = view instanceof Uint8Array && !isBuffer ? view : new Uint8Array(buffer, byteOffset, byteLength);
  const bytes = isWhole ? plain : plain.slice();
  if (byteLength >= LEAST_MOVED) moved?.add(bytes.buffer as ArrayBuffer);
  // Without the path that a raw name was read with, a renamed entry would get its old name back.
  const path = PATHS_AS_READ.get(view as Uint8Array);
  return path !== undefined ? ["RawPath", bytes, path] : isBuffer ? ["Buffer", bytes] : bytes;
}

export function unwrap(value: unknown, customs: Customs): unknown {
  if (!Array.isArray(value)) return value;
  const [kind, first, ...rest] = value;
  const inner = (item: unknown): unknown => unwrap(item, customs);
  const pairs = (): [string, unknown][] => first.map((pair: unknown[]) => pair.map(inner));
  const fields = (): object => Object.fromEntries(pairs());
  switch (kind) {
    case "Array":
      return first.map(inner);
    case "Map":
      return new Map(pairs());
    case "URL":
      return new URL(first);
    case "Date":
      return Object.assign(new Date(rest[0]), fields());
    case "Buffer":
      return Buffer.from(first.buffer);
    case "RawPath":
      PATHS_AS_READ.set(first, rest[0]);
      return first;
    case "Error":
      return Object.assign(errorOf(rest[0], rest[1], inner(rest[2])), fields());
    case "Object":
      return rest[0] ? Object.assign(Object.create(KINDS.get(rest[0]) ?? null), fields()) : fields();
    default:
      return customs.unwrap([kind, first, ...rest]);
  }
}

/** Made anew, so that its class is this thread's and its stack shows the caller. Its fields bring the code. */
function errorOf(name: string, message: string, cause: unknown): Error {
  const options = cause === undefined ? undefined : { cause };
  return name === "ArchiveError"
    ? new ArchiveError("io", message, options)
    : new (ERRORS[name] ?? Error)(message, options);
}
