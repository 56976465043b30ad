const tasks = new Set<() => void>();

/** Last first, so that a lock outlasts what was done under it. */
function runTasks(): void {
  for (const task of [...tasks].reverse()) {
    try {
      task();
    } catch {
      // Nobody is left to tell, and the other tasks must still run.
    }
  }
}

/** For work that `process.exit()` cuts short. One listener serves them all, and the result cancels the task. */
export function atExit(task: () => void): () => void {
  if (tasks.size === 0) process.on("exit", runTasks);
  tasks.add(task);
  return () => {
    if (tasks.delete(task) && tasks.size === 0) process.off("exit", runTasks);
  };
}
