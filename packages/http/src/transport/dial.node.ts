import dns from "node:dns/promises";
import net from "node:net";

// RFC 8305.
const HEAD_START_MS = 250;

/**
 * Connects to whichever of a host's addresses answers first. Node's own way gives up on each after 250 ms, and so
 * fails on a slow link where the last address is unreachable. Here an attempt goes on while the next begins.
 */
export async function dial(host: string, port: number, signal: AbortSignal): Promise<net.Socket> {
  const found = await dns.lookup(host, { all: true });
  signal.throwIfAborted();
  const families = [true, false].map((same) => found.filter(({ family }) => (family === found[0].family) === same));
  const waiting = found.flatMap((_, index) => families.flatMap((addresses) => addresses[index]?.address ?? []));
  const attempts = new Set<net.Socket>();
  const errors: Error[] = [];
  let timer: NodeJS.Timeout | undefined;
  let onAbort = (): void => {};
  try {
    return await new Promise((resolve, reject) => {
      onAbort = () => reject(signal.reason);
      signal.addEventListener("abort", onAbort);
      const tryNext = (): void => {
        clearTimeout(timer);
        const address = waiting.shift();
        if (!address && attempts.size === 0) reject(errors[0]);
        if (!address) return;
        const socket = net.connect({ host: address, port, noDelay: true });
        attempts.add(socket);
        socket.on("connect", () => attempts.delete(socket) && resolve(socket));
        socket.on("error", (error) => attempts.delete(socket) && errors.push(error) && tryNext());
        timer = setTimeout(tryNext, HEAD_START_MS);
      };
      tryNext();
    });
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", onAbort);
    for (const socket of attempts) socket.destroy();
  }
}
