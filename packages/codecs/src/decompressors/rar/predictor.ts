const LARGEST_WEIGHT = 16;
const SMALLEST_WEIGHT = -17;

/** Predicts an audio sample as the last one plus a weighted sum of `inputs`, in eighths, and learns the weights. */
export class AdaptivePredictor {
  readonly inputs: Int32Array;

  readonly #weights: Int32Array;
  /** The summed error as it is, then as it would be with each weight in turn one lower and one higher. */
  readonly #errors: Int32Array;

  constructor(inputCount: number) {
    this.inputs = new Int32Array(inputCount);
    this.#weights = new Int32Array(inputCount);
    this.#errors = new Int32Array(1 + 2 * inputCount);
  }

  /** The sample that lies `residual` below the prediction. */
  restore(last: number, residual: number): number {
    const { inputs } = this;
    const errors = this.#errors;
    const error = 8 * signed(residual);
    let prediction = 8 * last;
    errors[0] += Math.abs(error);
    for (let i = 0; i < inputs.length; i++) {
      prediction += this.#weights[i] * inputs[i];
      errors[2 * i + 1] += Math.abs(error - inputs[i]);
      errors[2 * i + 2] += Math.abs(error + inputs[i]);
    }
    return ((prediction >> 3) - residual) & 0xff;
  }

  /** Makes the one change that would have helped most since the last call. */
  adapt(): void {
    const errors = this.#errors;
    let best = 0;
    for (let i = 1; i < errors.length; i++) {
      if (errors[i] < errors[best]) best = i;
    }
    errors.fill(0);
    if (best === 0) return;
    const input = (best - 1) >> 1;
    const weight = this.#weights[input] + (best % 2 ? -1 : 1);
    if (weight >= SMALLEST_WEIGHT && weight <= LARGEST_WEIGHT) this.#weights[input] = weight;
  }
}

/** The lowest byte of `value`, from -128 to 127. */
export function signed(value: number): number {
  return (value << 24) >> 24;
}
