import { SLOW_SAMPLES } from "./samples.ts";
import { sweep } from "./sweep.ts";

sweep(SLOW_SAMPLES);
