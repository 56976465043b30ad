/** A module whose functions can run on any thread. */
export interface Task<Module = unknown> {
  load(): Promise<Module>;
  /** The module and all that it imports, as one script. A string, unlike a file, survives any bundler. */
  script?(): Promise<{ default: string }>;
}

/**
 * `load` must be written in place, as an arrow that imports a relative path. Builds for Node find it and add `script`
 * (scripts/bundling/task-scripts.ts). Without that the task runs on the calling thread.
 * Do not mark it as pure: rolldown then drops the imports in its arguments.
 */
export function defineTask<Module>(load: () => Promise<Module>, script?: Task["script"]): Task<Module> {
  return { load, script };
}
