// The type of every module in generated/, so that checking types needs no build.
import type { Kernel } from "./index.ts";

export declare const kernel: Kernel;
