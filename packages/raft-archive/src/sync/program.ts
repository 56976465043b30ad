/**
 * The workers' program, for a package that is built alone. A bundle has no files to point at, so its build puts the
 * whole of serve.node.ts here (scripts/bundling/sync-program.ts).
 */
const program: string = `import(${JSON.stringify(new URL("./serve.node.js", import.meta.url))})`;

export default program;
