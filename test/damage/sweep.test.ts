import { SAMPLES } from "./samples.ts";
import { sweep } from "./sweep.ts";

sweep(SAMPLES);
