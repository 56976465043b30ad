import fs from "node:fs";
import {
  attempt,
  failureOf,
  flipped,
  inChunks,
  noise,
  pack,
  prose,
  run,
  sameBytes,
  scratch,
  testWith,
  texts,
  unpack,
  update,
} from "testkit";
import { expect, test } from "vitest";
import { browser, node, PLATFORMS } from "./platforms.ts";

const password = "pä日本ß";
const TEXT = prose(3000);
const ENTRIES = [
  { path: "d/" },
  { path: "d/text", content: TEXT },
  { path: "empty", content: "" },
  { path: "noise", content: noise(100) },
  { path: "link", linkTarget: "noise" },
];
const encrypted = (method, entries = ENTRIES, options = {}) =>
  pack(entries, { format: "zip", encrypt: { password, method }, ...options });

const TOOLS = {
  "7z": (key) => ["x", "-so", `-p${key}`, "a.zip", "d/text", "empty", "streamed"],
  bsdtar: (key) => ["-xOf", "a.zip", "--passphrase", key, "d/text", "empty", "streamed"],
  unzip: (key) => ["-p", "-P", key, "a.zip", "d/text", "empty", "streamed"],
};

for (const [method, tools] of Object.entries({ aes: ["7z", "bsdtar"], zipcrypto: ["7z", "bsdtar", "unzip"] })) {
  testWith(...tools)(`${tools.join(", ")} open ${method}, and refuse a wrong password`, async () => {
    // Long enough to need a descriptor.
    const streamed = Buffer.alloc((4 << 20) + 2, "ab");
    const cwd = scratch({
      "a.zip": await encrypted(method, [...ENTRIES, { path: "streamed", content: inChunks(streamed, [1 << 20]) }]),
    });
    for (const tool of tools) {
      expect(sameBytes(run(tool, TOOLS[tool](password), { cwd }).stdout, Buffer.concat([TEXT, streamed])), tool).toBe(
        true,
      );
      expect(attempt(tool, TOOLS[tool]("wrong"), { cwd }).status, tool).not.toBe(0);
    }
  });
}

test.each(["aes", "zipcrypto"])("%s hides the content, with new salts even when reproducible", async (method) => {
  const options = { format: "zip", level: 0, reproducible: true, encrypt: { password, method } };
  const [first, second] = [await pack(ENTRIES, options), await browser.pack(ENTRIES, options)];
  expect([first.length === second.length, sameBytes(first, second)]).toEqual([true, false]);
  for (const bytes of [first, second]) {
    expect(Buffer.from(bytes).includes(TEXT.subarray(0, 12))).toBe(false);
    expect((await failureOf(node.entries(bytes, { password: "wrong" }))).code).toBe("password");
    for (const { entries } of PLATFORMS) expect((await entries(bytes, { password }))[1].content).toEqual(TEXT);
    expect((await node.entries(bytes, { password, stream: true }))[1].content).toEqual(TEXT);
  }
});

test("AES states no checksum, and its MAC notices a change", async () => {
  const bytes = await encrypted("aes", [ENTRIES[1]], { level: 0 });
  expect(Buffer.from(bytes).readUInt32LE(14)).toBe(0);
  expect((await failureOf(unpack(flipped(bytes, 1000), { password }))).message).toContain("authentication failed");
});

test("a password that 7-Zip would refuse is reported", async () => {
  const codes = [];
  await pack([], { format: "zip", password: "p".repeat(100), onWarning: ({ code }) => codes.push(code) });
  expect(codes).toEqual(["long-password"]);
});

test.each([
  ["aes", 99],
  ["zipcrypto", 8],
])("an edit keeps %s, and needs the password", async (method, methodField) => {
  const file = `${scratch({ "a.zip": await encrypted(method, ENTRIES.slice(1, 4)) })}/a.zip`;
  const add = { "d/text": "new ".repeat(50) };
  for (const wrong of [undefined, "wrong"])
    expect((await failureOf(update(file, { add, password: wrong }))).code).toBe("password");
  await update(file, { add, password });
  expect(fs.readFileSync(file).readUInt16LE(8)).toBe(methodField);
  const { entries } = await node.survey(file);
  expect(entries.map(({ error }) => error?.code)).toEqual(["password", "password", "password"]);
  expect(await unpack(file, { password })).toMatchObject([{ size: 200 }, { size: 0 }, { content: noise(100) }]);
});

testWith("7z", "zip")("an edit can change or remove the encryption that another tool made", async () => {
  const cwd = scratch({ a: TEXT });
  run("sh", ["-ec", "7z a -mem=AES128 -ppw aes.zip a; zip -P pw old.zip a"], { cwd });
  for (const [name, encrypt] of [
    ["aes.zip", undefined],
    ["aes.zip", { method: "zipcrypto" }],
    ["old.zip", { method: "aes" }],
    ["old.zip", false],
  ]) {
    await update(`${cwd}/${name}`, { password: "pw", encrypt, add: { b: "b" } });
    expect(run("7z", ["x", "-so", "-ppw", name, "a"], { cwd }).stdout).toEqual(TEXT);
    expect(attempt("7z", ["t", "-pno", name], { cwd }).status).toBe(encrypt === false ? 0 : 2);
  }
  expect((await texts(`${cwd}/old.zip`)).b).toBe("b");
});

testWith("zip")("an edit does not lay bare the target of a link", async () => {
  const cwd = scratch({ link: { link: "secret-place" } });
  run("zip", ["-y", "-P", "pw", "a.zip", "link"], { cwd });
  await update(`${cwd}/a.zip`, { password: "pw", add: { b: "b" } });
  expect(fs.readFileSync(`${cwd}/a.zip`).includes("secret-place")).toBe(false);
  expect((await unpack(`${cwd}/a.zip`, { password: "pw" }))[0].linkTarget).toBe("secret-place");
});
