const MINUTE_MS = 60_000;

/** Counts each key's requests in this process, minute by minute. */
export class RateLimiter {
  private readonly counts = new Map<string, number>();
  private windowEndsAt = 0;

  constructor(readonly perMinute: number) {}

  /** Counts one request. Gives 0 if it may pass, or else the seconds to wait. */
  take(key: string, now = Date.now()): number {
    if (now >= this.windowEndsAt) {
      this.counts.clear();
      this.windowEndsAt = now + MINUTE_MS;
    }
    const count = (this.counts.get(key) ?? 0) + 1;
    this.counts.set(key, count);
    return count <= this.perMinute ? 0 : Math.ceil((this.windowEndsAt - now) / 1000);
  }
}
