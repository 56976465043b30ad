// Preloaded into every thread. Below a directory named "refuse-WHERE-CALL-CODE", that call fails with that code.
const fs = require("node:fs");
const { isMainThread } = require("node:worker_threads");

const { mkdirSync } = fs;
let plan;

for (const name of ["openSync", "writeSync", "fchownSync", "fchmodSync", "futimesSync", "closeSync", "renameSync"]) {
  const real = fs[name];
  fs[name] = (...args) => {
    if (name === "openSync") plan = /^(.*)\/refuse-(\w+)-(\w+)-(\w+)\//.exec(args[0]);
    const [, root, where, call, code] = plan ?? [];
    if (call !== name || (isMainThread && where === "worker")) return real(...args);
    if (name === "closeSync") real(...args);
    if (!isMainThread) mkdirSync(`${root}-met-by-worker`, { recursive: true });
    throw Object.assign(new Error(`${code}: refused, ${name}`), { code, syscall: name });
  };
}
