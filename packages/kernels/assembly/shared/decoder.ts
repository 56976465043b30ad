// How a decoder tells its host why the data was refused.

/** In place of an address. */
export const FAILED: usize = 0;

let reason = "";

/** Notes what is damaged, and returns false. */
export function refuse(damage: string): bool {
  reason = damage;
  return false;
}

/** Like `refuse`, for a function that returns an address. */
export function fail(damage: string): usize {
  reason = damage;
  return FAILED;
}

/** The last reason, in UTF-16. */
export function reasonStart(): usize {
  return changetype<usize>(reason);
}

export function reasonLength(): i32 {
  return reason.length;
}
