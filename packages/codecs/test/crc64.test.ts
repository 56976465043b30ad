import fc from "fast-check";
import { bytesOf } from "testkit";
import { expect, test } from "vitest";
import { loadCrc64 } from "../src/checksums/crc64/index.ts";

const crc64 = await loadCrc64();

test("CRC-64 gives its published check value", () => {
  expect(Buffer.from(crc64(bytesOf("123456789"))).readBigUint64LE()).toBe(0x995dc9bbdf1939fan);
});

test("CRC-64 can be continued at any point", () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 100, size: "max" }), fc.nat(100), (bytes, cut) => {
      expect(crc64(bytes.subarray(cut), crc64(bytes.subarray(0, cut)))).toEqual(crc64(bytes));
    }),
  );
});
