import { ArchiveError, type MaybePromise, type ReadContext } from "@raft-archive/core";
import { PASSWORD_HINT } from "@raft-archive/core/contract";

// A callback that ignores `attempt` and keeps guessing must not loop for ever.
const MOST_ATTEMPTS = 100;

/**
 * Offers passwords to `attempt` until it returns something other than undefined: first those that have worked in this
 * archive, then the caller's. Throws the error for a missing or a wrong password when they run out.
 */
export async function unlock<Key>(
  { options, passwords: accepted }: ReadContext,
  entry: string | undefined,
  attempt: (password: string) => MaybePromise<Key | undefined>,
): Promise<Key> {
  const { password } = options;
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
