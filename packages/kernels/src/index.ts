/** A compiled kernel, as `@raft-archive/kernels/NAME` exports it. */
export interface Kernel {
  /** The WebAssembly module, in base64. */
  base64: string;
  /** The same code in JavaScript, for a kernel that asks for it. */
  loadFallback?(): Promise<{ instantiate(): unknown }>;
}

/** What a kernel exports. A constant arrives as a `WebAssembly.Global`. */
export type Instance<Exports> = Exports & { memory: WebAssembly.Memory };

/** Makes an instance with a memory of its own. */
export type Instantiate<Exports> = () => Instance<Exports>;

const loaded = new Map<Kernel, Promise<Instantiate<unknown> | undefined>>();

/** Compiles a kernel, once. Undefined where WebAssembly or its SIMD is missing or forbidden, and it has no fallback. */
export function loadKernel<Exports>(kernel: Kernel): Promise<Instantiate<Exports> | undefined> {
  if (!loaded.has(kernel)) loaded.set(kernel, compile(kernel));
  return loaded.get(kernel) as Promise<Instantiate<Exports> | undefined>;
}

async function compile({ base64, loadFallback }: Kernel): Promise<Instantiate<unknown> | undefined> {
  try {
    // A kernel is a few kilobytes, which compile sooner than a trip to another thread returns.
    const module = new WebAssembly.Module(decodeBase64(base64));
    // A process with little address space compiles, and then cannot reserve a memory.
    let first: WebAssembly.Instance | undefined = new WebAssembly.Instance(module);
    return () => {
      const { exports } = first ?? new WebAssembly.Instance(module);
      first = undefined;
      return exports as Instance<unknown>;
    };
  } catch {
    return (await loadFallback?.())?.instantiate as Instantiate<unknown> | undefined;
  }
}

function decodeBase64(base64: string): Uint8Array<ArrayBuffer> {
  // Node's own decoder saves milliseconds of the command's start-up.
  if (globalThis.Buffer) return globalThis.Buffer.from(base64, "base64");
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
