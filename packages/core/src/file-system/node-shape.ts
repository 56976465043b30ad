// The file system in the shape of node:fs: callbacks, descriptors, and refusals for all that would write.
import { textOfPath } from "./arguments.ts";
import { systemError, wrongType } from "./failures.ts";
import type { Handle, Surroundings } from "./handle.ts";
import { TYPE_BITS } from "./stats.ts";
import type { NodeFs, NodeFunction, PathLike, ReadingMethods, WritingCall } from "./types.ts";
import { mustWait, type View } from "./view.ts";

const WRITING_CALLS: readonly WritingCall[] = [
  "appendFile",
  "chmod",
  "chown",
  "copyFile",
  "cp",
  "lchown",
  "link",
  "lutimes",
  "mkdir",
  "mkdtemp",
  "rename",
  "rm",
  "rmdir",
  "symlink",
  "truncate",
  "unlink",
  "utimes",
  "writeFile",
];

const ACCESS_MODES = { F_OK: 0, X_OK: 1, W_OK: 2, R_OK: 4 };
const FILE_TYPES = {
  S_IFMT: 0o170000,
  S_IFREG: TYPE_BITS.file,
  S_IFDIR: TYPE_BITS.directory,
  S_IFLNK: TYPE_BITS.symlink,
};

type Functions = Record<string, NodeFunction>;

export function nodeShapeOf(methods: ReadingMethods, createReadStream: NodeFunction, system: Surroundings): NodeFs {
  const constants = { ...ACCESS_MODES, O_RDONLY: 0, ...FILE_TYPES };
  const promises = { ...methods } as unknown as Functions;
  const atOnce = immediateCalls(system.view);
  for (const name of WRITING_CALLS) {
    atOnce[`${name}Sync`] = refusal(name);
    promises[name] = async (path) => refusal(name)(path);
  }
  const handleOf = (fd: number, syscall: string): Handle => {
    const handle = system.handles.get(fd);
    if (!handle) throw systemError("EBADF", syscall);
    return handle;
  };
  const withDescriptors: Functions = {
    ...promises,
    open: async (path, flags) => (await methods.open(path, flags)).fd,
    readFile: async (file, options) =>
      typeof file === "number" ? handleOf(file, "read").readFile(options) : methods.readFile(file, options),
    fstat: async (fd, options) => handleOf(fd, "fstat").stat(options),
  };
  const calls = Object.fromEntries(Object.entries(withDescriptors).map(([name, call]) => [name, withCallback(call)]));
  const read: NodeFunction = async (fd, ...place) => handleOf(fd, "read").read(...place);
  const close = withCallback(async (fd) => handleOf(fd, "close").close());
  Object.assign(calls.realpath, { native: calls.realpath });
  const functions: Functions = {
    ...calls,
    ...atOnce,
    read: withCallback(read, ({ bytesRead, buffer }) => [bytesRead, buffer]),
    close: (fd, callback = () => {}) => close(fd, callback),
    exists: (path, callback) => queueMicrotask(() => callback(atOnce.existsSync(path))),
    createReadStream,
    createWriteStream: refusal("open"),
  };
  return { ...functions, promises: { ...promises, constants }, constants } as unknown as NodeFs;
}

/** Some libraries fill each gap with the real node:fs, and would then show the disk in place of the archive. */
function immediateCalls(view: View): Functions {
  const stat = (syscall: string) => (path: PathLike, options?: { bigint?: boolean; throwIfNoEntry?: boolean }) => {
    try {
      return view.statsOf(view.locate(path, syscall, syscall === "stat"), options?.bigint);
    } catch (error) {
      if (options?.throwIfNoEntry !== false || !isAbsence(error)) throw error;
    }
  };
  const realpathSync: NodeFunction = (path, options) => view.realpath(path, options);
  return {
    statSync: stat("stat"),
    lstatSync: stat("lstat"),
    readdirSync: (path, options) => view.readdir(path, options),
    readlinkSync: (path, options) => view.readlink(path, options),
    realpathSync: Object.assign(realpathSync, { native: realpathSync }),
    accessSync: (path, mode) => view.access(path, mode),
    existsSync(path) {
      try {
        view.access(path);
        return true;
      } catch {
        return false;
      }
    },
    readFileSync(path) {
      view.locate(path, "open");
      throw mustWait("a file's content", textOfPath(path));
    },
  };
}

const isAbsence = (error: unknown): boolean => /^(ENOENT|ENOTDIR)$/.test((error as { code: string }).code);

function refusal(syscall: string): NodeFunction {
  return (path) => {
    throw systemError("EROFS", syscall, typeof path === "string" ? path : undefined);
  };
}

/** What the callback throws is an uncaught exception, as in Node, and no rejection. */
function withCallback(call: NodeFunction, resultsOf: NodeFunction = (result) => [result]): NodeFunction {
  return (...args) => {
    const callback = args.pop();
    if (typeof callback !== "function") throw wrongType("callback", "a function");
    call(...args).then(
      (result: unknown) => queueMicrotask(() => callback(null, ...resultsOf(result))),
      (error: unknown) => queueMicrotask(() => callback(error)),
    );
  };
}
