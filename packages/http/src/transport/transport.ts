/** The part of a `Response` that is used. */
export interface Reply {
  readonly status: number;
  readonly statusText: string;
  readonly headers: { get(name: string): string | null };
  readonly body: ReadableStream<Uint8Array> | AsyncIterable<Uint8Array> | null;
  readonly type?: ResponseType;
  readonly url?: string;
  readonly redirected?: boolean;
  /** True if the body is as it was sent. `fetch` itself undoes a Content-Encoding. */
  readonly raw?: boolean;
}

export interface RequestSettings {
  method: "GET";
  headers: Record<string, string>;
  redirect: "manual" | "follow";
  signal: AbortSignal;
}

/** What makes the requests for one input. */
export interface Transport {
  fetch(url: string, settings: RequestSettings): Promise<Reply>;
  /** Ends the connections that were kept for the next request. */
  close?(): void;
}
