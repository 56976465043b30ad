// The programs that people give zips to, which are stricter than the tools that only unpack them.
import fs from "node:fs";
import { Uint8ArrayReader, Uint8ArrayWriter, ZipReader, ZipWriter } from "@zip.js/zip.js";
import {
  archiveSize,
  convert,
  create,
  createArchive,
  inChunks,
  join,
  noise,
  pack,
  prose,
  run,
  sameBytes,
  scratch,
  testWith,
  unpack,
  update,
} from "testkit";
import { expect, test } from "vitest";

const MIB = 1 << 20;
const NOISE = Buffer.alloc(9 * MIB, noise(100_003));

const JAVA = `
import java.io.*; import java.util.jar.*; import java.util.zip.*;
public class Main {
  public static void main(String[] names) throws IOException {
    if (names.length == 0) System.out.print(new String(Main.class.getResourceAsStream("/greeting").readAllBytes()));
    for (String name : names) {
      InputStream file = new FileInputStream(name);
      ZipInputStream zip = name.endsWith(".jar") ? new JarInputStream(file) : new ZipInputStream(file);
      if (zip instanceof JarInputStream jar) System.out.print(jar.getManifest().getMainAttributes().getValue("Main-Class"));
      long total = 0;
      while (zip.getNextEntry() != null) total += zip.transferTo(OutputStream.nullOutputStream());
      new ZipFile(name).close();
      System.out.println(" " + total);
    }
  }
}`;

function compiled() {
  const manifest = "Manifest-Version: 1.0\r\nMain-Class: Main\r\n\r\n";
  const cwd = scratch({
    "Main.java": JAVA,
    "app/A": "",
    "app/greeting": "hello",
    "app/META-INF/MANIFEST.MF": manifest,
  });
  run("javac", ["-d", "app", "Main.java"], { cwd });
  return { cwd, java: (...args) => run("java", args, { cwd }).text };
}

/** Each way in which a member can be laid out. */
const everyKind = () => [
  { path: "d/" },
  { path: "d/日本", content: prose(2000) },
  { path: "empty", content: "" },
  { path: "unknown", content: inChunks(NOISE, [MIB]) },
  { path: "picture", content: join("\xff\xd8\xff", NOISE) },
  { path: "stored", content: NOISE, compression: "stored" },
];
const TOTAL = 2000 + 3 * NOISE.length + 3;

async function writeFile(file, entries, options) {
  const archive = await createArchive(file, options);
  await archive.addAll(entries);
  await archive.close();
}

testWith(
  "java",
  "javac",
  "jar",
)("a jar runs, also when converted, edited or behind a script", async () => {
  const { cwd, java } = compiled();
  await create(`${cwd}/a.tar`, ["."], { cwd: `${cwd}/app` });
  await convert(`${cwd}/a.tar`, `${cwd}/ours.jar`);
  expect(java("-jar", "ours.jar")).toBe("hello");
  expect(java("-jar", "ours.jar", "ours.jar")).toMatch(/^Main \d+/);

  run("jar", ["-cfe", "theirs.jar", "Main", "-C", "app", "Main.class", "-C", "app", "greeting"], { cwd });
  fs.writeFileSync(`${cwd}/launch`, join('#!/bin/sh\nexec java -jar "$0"\n', fs.readFileSync(`${cwd}/theirs.jar`)), {
    mode: 0o755,
  });
  for (const name of ["theirs.jar", "launch"]) await update(`${cwd}/${name}`, { add: { greeting: "edited" } });
  expect(java("-jar", "theirs.jar", "theirs.jar")).toMatch(/^Main \d+/);
  expect([java("-jar", "theirs.jar"), run(`${cwd}/launch`, []).text]).toEqual(["edited", "edited"]);
});

testWith(
  "java",
  "javac",
  "python3",
  "unzip",
  "7z",
  "bsdtar",
)("every reader takes every layout, from a file and from a stream", async () => {
  const { cwd, java } = compiled();
  const twice = { path: "twice", content: "" };
  const names = [];
  for (const level of [0, 1]) {
    await writeFile(`${cwd}/file${level}.zip`, everyKind(), { level });
    fs.writeFileSync(`${cwd}/stream${level}.zip`, await pack([twice, ...everyKind(), twice], { format: "zip", level }));
    names.push(`file${level}.zip`, `stream${level}.zip`);
  }
  expect(java("-cp", "app", "Main", ...names)).toBe(` ${TOTAL}\n`.repeat(4));
  for (const name of names) {
    run("unzip", ["-tq", name], { cwd });
    expect(run("7z", ["t", name], { cwd }).text).not.toMatch(/warning/i);
    expect(run("python3", ["-m", "zipfile", "-t", name], { cwd }).text).toBe("Done testing\n");
    expect(run("sh", ["-c", `cat ${name} | bsdtar -xOf -`], { cwd }).stdout).toHaveLength(TOTAL);
  }
});

testWith("python3", "tar")("Python imports from a wheel that was a tar of '.', and pip installs it", async () => {
  const info = "tree/demo-1.0.dist-info";
  const cwd = scratch({
    "tree/demo/__init__.py": `ANSWER = 42 # ${"long enough to be deflated ".repeat(9)}`,
    [`${info}/METADATA`]: "Metadata-Version: 2.1\nName: demo\nVersion: 1.0\n",
    [`${info}/WHEEL`]: "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    [`${info}/RECORD`]: "demo/__init__.py,,\n",
  });
  const wheel = `${cwd}/demo-1.0-py3-none-any.whl`;
  run("tar", ["-cf", "a.tar", "-C", "tree", "."], { cwd });
  await convert(`${cwd}/a.tar`, wheel);
  const offline = ["--no-index", "--no-cache-dir", "--disable-pip-version-check"];
  run("python3", ["-m", "pip", "install", ...offline, "--target", "site", wheel], { cwd });
  for (const PYTHONPATH of [wheel, "site"]) {
    expect(run("python3", ["-c", "import demo; print(demo.ANSWER)"], { cwd, env: { PYTHONPATH } }).text).toBe("42\n");
  }
});

test.each([undefined, "aes", "zipcrypto"])("zip.js and we read each other, with encryption %s", async (method) => {
  // For ZipCrypto, zip.js takes a password as Latin-1, where the other tools take UTF-8.
  const options = { password: { aes: "pä日本", zipcrypto: "pw" }[method], useWebWorkers: false };
  const [small, large] = [prose(2000), join(NOISE.subarray(0, 5 * MIB))];
  const entries = [
    { path: "small", content: small },
    { path: "large", content: inChunks(large, [MIB]) },
  ];
  const ours = await pack(entries, { format: "zip", encrypt: method && { password: options.password, method } });
  const read = await new ZipReader(new Uint8ArrayReader(ours), { ...options, checkSignature: true }).getEntries();
  expect(read.map(({ filename, encrypted }) => [filename, encrypted])).toEqual(
    entries.map(({ path }) => [path, Boolean(method)]),
  );
  expect(sameBytes(await read[0].getData(new Uint8ArrayWriter()), small)).toBe(true);
  expect(sameBytes(await read[1].getData(new Uint8ArrayWriter()), large)).toBe(true);

  const writer = new ZipWriter(new Uint8ArrayWriter(), { ...options, zipCrypto: method === "zipcrypto" });
  await writer.add("small", new Uint8ArrayReader(small));
  expect((await unpack(await writer.close(), { password: options.password }))[0].content).toEqual(small);
});

test.each([9, 33])("archiveSize is exact for an entry of %i MiB", async (mebibytes) => {
  const [entries, options] = [
    [{ path: "a", content: new Uint8Array(mebibytes * MIB + 1) }],
    { format: "zip", level: 0 },
  ];
  expect(await archiveSize(entries, options)).toBe((await pack(entries, options)).length);
});

const HUGE = 4097 * MIB;
const ZEROS = new Uint8Array(MIB);
function* zeros() {
  for (let left = HUGE; left > 0; left -= MIB) yield ZEROS;
}

test.runIf(process.env.LARGE)(
  "content of unknown size over 4 GiB gets a Zip64 field in its local header",
  async () => {
    const { cwd, java } = compiled();
    await writeFile(
      `${cwd}/a.zip`,
      [
        { path: "a", content: zeros() },
        { path: "b", content: "end" },
      ],
      { level: 1 },
    );
    const header = fs.readFileSync(`${cwd}/a.zip`);
    expect([header.readUInt16LE(4), header.readUInt32LE(22), header.readUInt16LE(31)]).toEqual([45, 2 ** 32 - 1, 1]);
    expect(java("-cp", "app", "Main", "a.zip")).toBe(` ${HUGE + 3}\n`);
    expect(run("sh", ["-c", "cat a.zip | bsdtar -xOf - b"], { cwd }).text).toBe("end");
  },
  600_000,
);

test.runIf(process.env.LARGE)(
  "archiveSize is exact with Zip64",
  async () => {
    const entries = [
      { path: "a", size: HUGE, content: zeros, compression: "stored" },
      { path: "b", content: "end" },
    ];
    const options = { format: "zip", level: 0 };
    let length = 0;
    await writeFile(
      {
        write(bytes) {
          length += bytes.length;
        },
      },
      entries,
      options,
    );
    expect(await archiveSize(entries, options)).toBe(length);
  },
  120_000,
);
