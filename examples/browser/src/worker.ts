import type { ArchiveError } from "raft-archive";
import { jobs, type News } from "./jobs.ts";

/** An error loses its own fields on the way to the page, so they are sent plainly. */
export type Failure = Pick<ArchiveError, "code" | "message" | "entry">;

export type Message = { news: News } | { result: unknown } | { failure: Failure };

const send = (message: Message): void => postMessage(message);

self.onmessage = async ({ data }: MessageEvent<{ job: keyof typeof jobs; request: never }>) => {
  try {
    send({ result: await jobs[data.job](data.request, (news) => send({ news })) });
  } catch (error) {
    const { code, message, entry } = error as Failure;
    send({ failure: { code, message, entry } });
  }
};
