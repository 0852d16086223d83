/** The services' only source of time. A test gives them its own. */
export class Clock {
  /** The wall clock, in milliseconds since 1970. It may step either way. */
  nowMs(): number {
    return Date.now();
  }

  /** For lengths of time. It never steps, and its zero means nothing. */
  steadyMs(): number {
    return performance.now();
  }
}
