/** The host's way to lend more cores to the solver, which cannot start threads itself. */
export interface Threads {
  /** How many threads to compute on, the calling one included. */
  count: number;
  /**
   * Starts a thread that calls `serveKernels(setup)` and then ends. `setup` survives structured cloning. The call must
   * not wait for the thread, and the thread must start even though the caller never returns to its event loop. It
   * may start late. `thread` counts from 1.
   */
  start(setup: unknown, thread: number): void;
}
