import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { buildKernels } from "../build/index.js";
import { loadKernel } from "../src/index.ts";

const SAMPLE = `
/** @fallback */
import { read64, write32 } from "../shared/unaligned";

export const SPACE: usize = memory.data(64);
const PRIMES = memory.data<u8>([2, 3, 5, 7]);

export function mix(index: u32): void {
  memory.copy(SPACE + 1, PRIMES, 4);
  memory.fill(SPACE + 5, 1, 4);
  write32(SPACE + 17, u32((read64(SPACE + 1) * 3) >> u64(index)));
}

export function usesSimd(): bool {
  return ASC_FEATURE_SIMD;
}
`;

const root = fs.mkdtempSync(path.join(os.tmpdir(), "kernels-"));
const generated = path.join(root, "generated/sample.js");
let kernel = { base64: "" };

function writeKernel(name, text) {
  fs.mkdirSync(path.join(root, "assembly", name), { recursive: true });
  fs.writeFileSync(path.join(root, "assembly", name, "index.ts"), text);
}

beforeAll(async () => {
  fs.cpSync(new URL("../assembly/shared", import.meta.url), path.join(root, "assembly/shared"), { recursive: true });
  writeKernel("sample", SAMPLE);
  await buildKernels(root);
  ({ kernel } = await import(generated));
});
afterEach(() => vi.unstubAllGlobals());
afterAll(() => fs.rmSync(root, { recursive: true }));

test.each([
  ["as WebAssembly", true],
  ["as JavaScript where there is no WebAssembly", false],
])("a kernel runs %s, each instance in its own memory", async (_name, available) => {
  if (!available) vi.stubGlobal("WebAssembly", undefined);
  const instantiate = await loadKernel({ ...kernel });
  const [used, untouched] = [instantiate(), instantiate()];
  used.mix(16);
  const resultIn = ({ memory, SPACE }) => new DataView(memory.buffer).getUint32(SPACE.value + 17, true);
  expect([resultIn(used), resultIn(untouched), used.usesSimd()]).toEqual([0x0303150f, 0, Number(available)]);
});

test("a kernel without a fallback is undefined where there is no WebAssembly", async () => {
  vi.stubGlobal("WebAssembly", undefined);
  expect(await loadKernel({ base64: kernel.base64 })).toBeUndefined();
});

test("only a kernel whose sources changed is compiled again, and a type error stops the build", async () => {
  const { ino } = fs.statSync(generated);
  await buildKernels(root);
  expect(fs.statSync(generated).ino).toBe(ino);
  fs.appendFileSync(path.join(root, "assembly/shared/unaligned.ts"), "export const wrong: u32 = read64(0);");
  await expect(buildKernels(root)).rejects.toThrow(/does not compile.*u64.*u32/s);
});
