import v8 from "node:v8";
import { buildKernels } from "./index.js";

// Binaryen is 10 MB of WebAssembly, and optimizing it takes longer than all that it does here.
v8.setFlagsFromString("--no-wasm-dynamic-tiering --no-wasm-tier-up");

await buildKernels();
