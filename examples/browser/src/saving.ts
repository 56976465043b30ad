// Each file that is saved has a worker and a line of its own, so that none displaces another.
import { attend, type Job, newLine, type Secret } from "./activity.ts";
import { type Destination, destinationFor } from "./destination.ts";
import { Runner, STOPPED } from "./runner.ts";
import { brief, describe, readableSize } from "./words.ts";

interface Saving {
  name: string;
  /** As far as it is known. */
  size: number;
  archive?: Secret;
  isEncrypted?: boolean;
}

export async function save({ name, size, archive, isEncrypted }: Saving, job: Job<void>): Promise<void> {
  const say = newLine();
  const runner = new Runner();
  let destination: Destination | undefined;
  let written = 0;
  try {
    say(`Making ${brief(name)}…`, "working");
    destination = await destinationFor(name, size, archive?.name);
    const { open } = destination;
    const { warnings } = await attend(runner, archive, async (run, password) => {
      const sink = await open();
      written = 0;
      runner.onBytes = (bytes) => {
        written += bytes.length;
        return sink.write(bytes);
      };
      try {
        await job(run, password);
        await sink.close();
      } catch (error) {
        await sink.abort().catch(() => {});
        throw error;
      }
    });
    const saved = `Saved ${brief(destination.name)} (${readableSize(written)})`;
    say([isEncrypted ? `${saved}, encrypted with the password` : saved, ...warnings].join("; "));
  } catch (error) {
    await destination?.discard?.().catch(() => {});
    const isCancelled = error === STOPPED || (!destination && (error as Error).name === "AbortError");
    if (isCancelled) say(`Cancelled: ${brief(name)} was not saved.`);
    else say(`${brief(name)} was not saved: ${describe(error)}`, "failed");
  } finally {
    runner.stop();
  }
}
