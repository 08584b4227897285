/** The part of `Deno.jupyter` that we use. */
export interface Jupyter {
  /** Queues a message for the notebook at once, even in the middle of a long computation. */
  broadcast(type: string, content: Record<string, unknown>): unknown;
}

/** The kernel that this code runs in, if it does. */
export function hostKernel(): Jupyter | undefined {
  try {
    return (globalThis as { Deno?: { jupyter: Jupyter } }).Deno?.jupyter;
  } catch {
    // Outside a kernel, Deno throws on the mere reading of the property.
    return undefined;
  }
}
