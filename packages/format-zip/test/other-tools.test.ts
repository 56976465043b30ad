// Zips that contradict themselves or follow another system's habits.
import { failureOf, prose, run, scratch, testWith, texts, unpack, update } from "testkit";
import { expect, test } from "vitest";
import { buildZip, unixMode } from "./build.ts";

for (const [encoding, password] of [
  ["cp866", "пароль"],
  ["gbk", "密码a"],
  ["shift_jis", "表パス"],
]) {
  testWith(
    "zip",
    "unzip",
    "iconv",
  )(`a password in ${encoding}`, async () => {
    const cwd = scratch({ a: prose(500) });
    const sh = (script) => run("sh", ["-ec", `P=$(printf ${password} | iconv -t ${encoding}); ${script}`], { cwd });
    sh('zip -P "$P" a.zip a');
    // ZipCrypto's check lets one wrong spelling in 256 pass, and then the data tells.
    expect(await failureOf(texts(`${cwd}/a.zip`, { password }))).toMatchObject({
      code: "password",
      hint: expect.stringContaining("--encoding"),
    });
    await update(`${cwd}/a.zip`, { add: { b: "new" }, password, encoding });
    expect(Object.keys(await texts(`${cwd}/a.zip`, { password, encoding }))).toEqual(["a", "b"]);
    expect(sh('unzip -P "$P" -p a.zip b').text).toBe("new");
  });
}

// Enough of them for the reader to start working ahead.
const MEMBERS = [..."abcdef"].map((name) => ({ name, content: prose(400), method: 8 }));

function patched(members, signature, field, change) {
  const zip = Buffer.from(buildZip(members));
  const at = zip.lastIndexOf(signature) + field;
  zip.writeUInt32LE((zip.readUInt32LE(at) + change) >>> 0, at);
  return zip;
}

test.each([
  ["a size too small", 24, -1],
  ["a size too large", 24, 1],
  ["a packed size too small", 20, -9],
  ["a packed size too large", 20, 30],
  ["another checksum", 16, 1],
])("a directory that states %s points to --stream, which reads the entry", async (_, field, change) => {
  for (const descriptor of [undefined, { signed: true }]) {
    const zip = patched(
      MEMBERS.map((one) => ({ ...one, descriptor })),
      "PK\x01\x02",
      field,
      change,
    );
    expect((await failureOf(unpack(zip, { onWarning() {} }))).hint).toContain("--stream");
    expect(await unpack(zip, { stream: true, onWarning() {} })).toHaveLength(MEMBERS.length);
  }
});

test.each([14, 18, 22])("a local header that differs at byte %i is reported", async (field) => {
  for (const members of [MEMBERS, MEMBERS.slice(-1)]) {
    const warnings = [];
    await unpack(patched(members, "PK\x03\x04", field, 1), { onWarning: (warning) => warnings.push(warning) });
    expect(warnings).toMatchObject([{ code: "header-mismatch", entry: "f" }]);
  }
});

test.each(["/", "./"])("an entry %s does not make backslashes part of the names", async (root) => {
  const names = [
    { name: root, ...unixMode(0o40755) },
    { name: "dir\\file", content: "x", ...unixMode(0o100644) },
  ];
  const zip = buildZip(names);
  const pathsOf = async (input, options) =>
    (await unpack(input, { ...options, onWarning() {} })).slice(1).map(({ path }) => path);
  expect([await pathsOf(zip), await pathsOf(zip, { stream: true })]).toEqual([["dir/file"], ["dir/file"]]);
  const file = `${scratch({ "a.zip": zip })}/a.zip`;
  await update(file, { add: { "new/file": "" }, onWarning() {} });
  expect(await pathsOf(file)).toEqual(["dir/file", "new/file"]);
});
