import fc from "fast-check";
import { expect, test } from "vitest";
import { formatTime, fromFileTime, parseTime, toFileTime } from "../../kit/src/index.ts";
import { decodeText, encodeText, fromUnixTime, toUnixTime } from "../src/index.ts";

test("any bytes survive as text, and any text is plain UTF-8", () => {
  const awkward = fc.array(
    fc.constantFrom(0x41, 0x80, 0xa0, 0xbb, 0xbd, 0xbf, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xff),
  );
  const bytesSurvive = (bytes) => expect([...encodeText(decodeText(Uint8Array.from(bytes)))]).toEqual(bytes);
  fc.assert(
    fc.property(awkward, (bytes) => void bytesSurvive(bytes)),
    { numRuns: 2000 },
  );
  fc.assert(fc.property(fc.string({ unit: "binary" }), (text) => decodeText(new TextEncoder().encode(text)) === text));
  expect(decodeText(Uint8Array.of(0x63, 0xe9))).toBe("c\udce9");
});

test("times keep their nanoseconds, also before 1970", () => {
  fc.assert(
    fc.property(fc.integer({ min: -1e12, max: 1e12 }), fc.nat(999_999_999), (seconds, nanoseconds) => {
      expect(toUnixTime(parseTime(formatTime(fromUnixTime(seconds, nanoseconds))))).toEqual({ seconds, nanoseconds });
    }),
  );
  expect(formatTime(fromUnixTime(-1, 5))).toBe("1969-12-31T23:59:59.000000005Z");
  expect(toFileTime(fromFileTime(116444736000000001n))).toBe(116444736000000001n);
  expect(fromUnixTime(1e18)).toBeUndefined();
});
