import type { MaybePromise } from "../base/bytes.ts";
import { ArchiveError } from "../base/errors.ts";
import type { ReadOptions } from "../base/options.ts";
import type { ReadContext } from "../plugin/plugin.ts";

export const PASSWORD_HINT = "Give it with --password, --password-file or RAFT_PASSWORD (the password option).";

// A callback that ignores `attempt` and keeps guessing must not loop for ever.
const MOST_ATTEMPTS = 100;

/** The passwords that have worked, by the options of the reader that found them. */
const acceptedByReader = new WeakMap<ReadOptions, Set<string>>();

/**
 * Offers passwords to `attempt` until it returns something other than undefined: first those that have worked in this
 * archive, then the caller's. Throws the error for a missing or a wrong password when they run out.
 */
export async function unlock<Key>(
  { options }: ReadContext,
  entry: string | undefined,
  attempt: (password: string) => MaybePromise<Key | undefined>,
): Promise<Key> {
  const { password } = options;
  const accepted = acceptedByReader.get(options) ?? new Set<string>();
  acceptedByReader.set(options, accepted);
  const ask = typeof password === "function" ? password : () => password;
  const tried = new Set(accepted);
  for (const known of tried) {
    const key = await attempt(known);
    if (key !== undefined) return key;
  }
  for (let count = 1; count <= MOST_ATTEMPTS; count++) {
    const candidate = await ask({ entry, attempt: count });
    if (candidate === undefined) break;
    if (tried.has(candidate)) {
      if (typeof password === "function") continue;
      break;
    }
    tried.add(candidate);
    const key = await attempt(candidate);
    if (key === undefined) continue;
    accepted.add(candidate);
    return key;
  }
  if (tried.size > 0) throw new ArchiveError("password", "wrong password", { entry });
  throw new ArchiveError("password", "encrypted: a password is required", {
    entry,
    hint: PASSWORD_HINT,
  });
}

/** Whether the reader with these options has needed a password. */
export function wasUnlocked(options: ReadOptions): boolean {
  return Boolean(acceptedByReader.get(options)?.size);
}
