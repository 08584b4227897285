const listeners = new Set<(reason: Error) => void>();

/**
 * Calls `listener` when the user asks to stop while this thread waits, as with a notebook's stop button. Work that runs
 * elsewhere, on workers or in other processes, listens in order to end them. Returns a function that stops listening.
 */
export function onInterrupt(listener: (reason: Error) => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** Tells all work that listens to stop. */
export function interruptWork(reason: Error): void {
  for (const listener of [...listeners]) listener(reason);
}
