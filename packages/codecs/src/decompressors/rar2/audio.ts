import { AdaptivePredictor, signed } from "../rar/predictor.ts";

export const MOST_CHANNELS = 4;

const SAMPLES_PER_LESSON = 32;
const OTHER_CHANNEL = 4;

/** Channels take turns. Each predicts from its own last four changes, and from the change of the channel before. */
export class AudioChannels {
  current = 0;

  #count = 1;
  #lastChange = 0;
  readonly #channels: { predictor: AdaptivePredictor; last: number; samples: number }[] = [];

  setCount(count: number): void {
    this.#count = count;
    if (this.current >= count) this.current = 0;
    while (this.#channels.length < count) {
      this.#channels.push({ predictor: new AdaptivePredictor(OTHER_CHANNEL + 1), last: 0, samples: 0 });
    }
  }

  restore(residual: number): number {
    const channel = this.#channels[this.current];
    const { predictor } = channel;
    const { inputs } = predictor;
    inputs[OTHER_CHANNEL] = this.#lastChange;
    const sample = predictor.restore(channel.last, residual);
    if (++channel.samples % SAMPLES_PER_LESSON === 0) predictor.adapt();
    this.#lastChange = signed(sample - channel.last);
    inputs[3] = inputs[2];
    inputs[2] = inputs[1];
    inputs[1] = this.#lastChange - inputs[0];
    inputs[0] = this.#lastChange;
    channel.last = sample;
    this.current = (this.current + 1) % this.#count;
    return sample;
  }
}
