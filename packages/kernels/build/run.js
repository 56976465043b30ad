import { buildKernels } from "./index.js";

await buildKernels();
