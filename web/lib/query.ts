import { batch, computed, effect, signal, untracked } from '@preact/signals';

interface QueryOptions<Value> {
  /** How soon to ask again after this answer, if at all. */
  pollMs?: (value: Value) => number | undefined;
  /** Wait this long for the key to settle, and show the last answer meanwhile. */
  debounceMs?: number;
}

/**
 * Server data that follows a key computed from signals. A new key aborts the request under way, so
 * a slow answer never overwrites a newer one. An undefined key means that there is nothing to load.
 */
export class Query<Key, Value> {
  readonly data = signal<Value | undefined>(undefined);
  readonly error = signal<Error | undefined>(undefined);
  readonly loading = signal(false);
  private key: Key | undefined;
  private request = new AbortController();
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    keyOf: () => Key | undefined,
    private readonly load: (key: Key, abort: AbortSignal) => Promise<Value>,
    private readonly options: QueryOptions<Value> = {},
  ) {
    const keyText = computed((): string | undefined => JSON.stringify(keyOf()));
    effect(() => {
      const text = keyText.value;
      untracked(() => this.follow(text === undefined ? undefined : (JSON.parse(text) as Key)));
    });
  }

  /** Asks again, and keeps the last answer until the new one is there. */
  readonly reload = async (): Promise<void> => {
    this.stop();
    if (this.key === undefined) return;
    const abort = this.request.signal;
    let error: Error | undefined;
    let data = this.data.peek();
    try {
      data = await this.load(this.key, abort);
    } catch (cause) {
      error = cause as Error;
    }
    if (abort.aborted) return;
    const pollMs = data === undefined ? undefined : this.options.pollMs?.(data);
    if (pollMs !== undefined) this.reloadIn(error ? pollMs * 5 : pollMs);
    // A poll that fails keeps what is on screen; a failed answer to a new key must not.
    this.show(error && this.loading.peek() ? undefined : data, error, false);
  };

  private follow(key: Key | undefined): void {
    this.stop();
    this.key = key;
    const { debounceMs } = this.options;
    const wanted = key !== undefined;
    this.show(wanted && debounceMs ? this.data.peek() : undefined, undefined, wanted);
    if (wanted) this.reloadIn(debounceMs ?? 0);
  }

  private show(data: Value | undefined, error: Error | undefined, loading: boolean): void {
    batch(() => {
      this.data.value = data;
      this.error.value = error;
      this.loading.value = loading;
    });
  }

  private reloadIn(delayMs: number): void {
    this.timer = setTimeout(() => void this.reload(), delayMs);
  }

  private stop(): void {
    clearTimeout(this.timer);
    this.request.abort();
    this.request = new AbortController();
  }
}
