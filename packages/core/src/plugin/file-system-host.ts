/** What an archive's file system needs of Node. */
export interface FileSystemHost {
  readableOf(
    chunks: AsyncIterable<Uint8Array>,
    options: { encoding?: string | null; highWaterMark?: number; signal?: AbortSignal },
  ): AsyncIterable<Uint8Array>;
  /** A path as the system writes it, with "/" between its parts. */
  withSlashes(path: string): string;
}

/** The part of a platform that has one. */
export interface HostsFileSystems {
  loadFileSystemHost?(): Promise<FileSystemHost>;
}
