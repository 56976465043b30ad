import { inChunks, noise, run, testWith } from "testkit";
import { expect, test } from "vitest";
import { Blake2sp } from "../src/checksums/blake2sp/index.ts";
import { toHex } from "../src/ciphers/crypto/index.ts";

const LENGTHS = [0, 1, 63, 64, 65, 448, 449, 511, 512, 513, 576, 1024, 1025, 5000];

// Python's BLAKE2s takes tree parameters.
const REFERENCE = `
import hashlib, sys
data = sys.stdin.buffer.read()
node = lambda **place: hashlib.blake2s(fanout=8, depth=2, inner_size=32, **place)
for length in map(int, sys.argv[1:]):
    leaves = [node(node_offset=i, last_node=i == 7) for i in range(8)]
    for at in range(0, length, 64):
        leaves[at // 64 % 8].update(data[at:min(at + 64, length)])
    root = node(node_depth=1, last_node=True)
    root.update(b"".join(leaf.digest() for leaf in leaves))
    print(root.hexdigest())
`;

testWith("python3")("agrees with Python around the ends of blocks and stripes", () => {
  const input = noise(5000);
  const expected = run("python3", ["-c", REFERENCE, ...LENGTHS.map(String)], { input })
    .text.trim()
    .split("\n");
  expect(LENGTHS.map((length) => toHex(new Blake2sp().update(input.subarray(0, length)).digest()))).toEqual(expected);
});

test.each([[[1]], [[63, 64, 2]], [[700]]])("does not depend on chunks of %j", async (sizes) => {
  const hash = new Blake2sp();
  for await (const chunk of inChunks(noise(3000), sizes)) hash.update(chunk);
  expect(hash.digest()).toEqual(new Blake2sp().update(noise(3000)).digest());
});
