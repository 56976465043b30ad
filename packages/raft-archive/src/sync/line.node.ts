import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";

/** One end of a channel on which a thread can wait without its event loop. */
export interface Line {
  port: MessagePort;
  /** Counters in shared memory, which go up with each message for this end and for the other. */
  ours: Int32Array;
  theirs: Int32Array;
}

/** What the caller's thread hears. All values are wrapped. */
export type FromWorker =
  { callback: number; args: unknown } | { warning: string } | { result: unknown } | { error: unknown };

/** What a callback did. `args` are its arguments as it left them, and `aborted` is the reason if the signal has fired. */
export type Answer = ({ result: unknown; args: unknown } | { error: unknown }) & { aborted?: unknown };

export function send({ port, theirs }: Line, message: unknown, moved: Iterable<ArrayBuffer> = []): void {
  port.postMessage(message, [...moved]);
  Atomics.add(theirs, 0, 1);
  Atomics.notify(theirs, 0);
}

/** Blocks until a message comes. `check` runs before each wait, and may throw to give up. */
export function receive<Message>({ port, ours }: Line, check?: () => void): Message {
  for (;;) {
    const seen = Atomics.load(ours, 0);
    const received = receiveMessageOnPort(port);
    if (received) return received.message;
    check?.();
    Atomics.wait(ours, 0, seen, check && 1000);
  }
}
