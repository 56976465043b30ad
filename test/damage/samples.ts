// Small archives of our own making: from our writers, from real tools, and from the tests' builders.
import fs from "node:fs";
import { bytesOf, fromUnixTime, noise, pack, prose, registry, run, scratch } from "testkit";
import { lzx, single } from "../../packages/format-cab/test/build.ts";
import { machineCode, waves } from "../../packages/format-rar/test/samples.ts";
import { buildRar } from "../../packages/format-rar/test/writer/index.ts";

const FILES = [
  { path: "a.txt", content: prose(300) },
  { path: "d/b.bin", content: noise(60) },
];

const ENTRIES = [
  {
    ...FILES[0],
    mode: 0o755,
    uid: 3_000_000,
    uname: "ann",
    mtime: fromUnixTime(1e9, 5),
    xattrs: new Map([["user.a", bytesOf("b")]]),
    linkCount: 2,
  },
  { path: "d/" },
  FILES[1],
  { path: "link", linkTarget: "a.txt" },
  { path: "twin", type: "hardlink", linkTarget: "a.txt" },
];

// The damage that each format cannot reveal, as docs/formats.md lists it.
const CHANGED = "flips: other bytes";
const HIDDEN = "flips: other entries";
const SHORTENED = "cuts: other entries";
const UNGUARDED = [
  [/^(raft|ar|ar-bsd)$/, [CHANGED, HIDDEN, SHORTENED]],
  [/^(tar|pax|ustar|gnutar|v7|.* tar with holes|uuencode|base64|lzma|cab.*)$/, [CHANGED]],
  [/^(cpio|odc|binary cpio|iso9660|zisofs)$/, [CHANGED, HIDDEN]],
  [/^(crc cpio|zip.*|.* zip)$/, [HIDDEN]],
  [/^warc$/, [HIDDEN, SHORTENED]],
  [/^compress$/, [CHANGED, HIDDEN, SHORTENED, "cuts: other bytes"]],
];

export const unguardedIn = (sample) => UNGUARDED.find(([pattern]) => pattern.test(sample))?.[1] ?? [];

const written = (name, options, entries) => ({
  name,
  tools: [],
  make: () =>
    pack(entries, { ...options, metadata: "all", allowLoss: true, reproducible: name !== "raft" && name !== "pax" }),
});

const encrypted = (name, format, method, entries = FILES) => ({
  ...written(name, { format, encrypt: { password: "pw", method } }, entries),
  options: { password: "pw" },
});

/** `script` runs among the sample files and leaves an archive named out, with any extension. */
const made = (name, script, { password } = {}) => ({
  name,
  tools: [script.split(" ")[0]],
  options: { password },
  make() {
    const cwd = scratch(Object.fromEntries(FILES.map(({ path, content }) => [path, content])));
    fs.writeFileSync(`${cwd}/code`, machineCode(400));
    run("sh", ["-ec", `truncate -s 9000 holes; echo end >>holes; touch -d @1000000000 * d/*; ${script}`], { cwd });
    return fs.readFileSync(`${cwd}/${fs.readdirSync(cwd).find((file) => file.startsWith("out"))}`);
  },
});

const rar = (name, options, files = FILES) => ({
  name: `rar ${name}`,
  tools: [],
  options: { password: options.password },
  make: () => buildRar(files, options),
});

const FILTERED = [
  {
    path: "a",
    content: waves(400),
    filters: [
      { type: "delta", channels: 2, start: 0, length: 200 },
      { type: "e8", start: 200, length: 200 },
    ],
  },
];
const isWritten = ({ name, loadReader, loadWriter }) => loadReader && loadWriter && name !== "raw";

export const SAMPLES = [
  ...registry.formats.filter(isWritten).map(({ name }) => written(name, { format: name }, ENTRIES)),
  ...registry.filters
    .filter(isWritten)
    .map(({ name }) => written(name, { format: "raw", filters: [name] }, FILES.slice(0, 1))),
  written(
    "zip that is read ahead",
    { format: "zip" },
    [..."abcdef"].map((path, i) => ({ path: path.repeat(2), content: prose(i < 3 ? 1 : 150, i) })),
  ),
  encrypted("zip with our AES", "zip", "aes", FILES.slice(0, 1)),
  encrypted("zip with our ZipCrypto", "zip", "zipcrypto", FILES.slice(0, 1)),
  ...["gnu", "pax"].map((format) =>
    made(`${format} tar with holes`, `tar -b1 -S --format=${format} -cf out holes a.txt`),
  ),
  made("crc cpio", "cpio -o -H crc -O out <<E\na.txt\nd/b.bin\nE"),
  made("binary cpio", "cpio -o -H bin -O out <<E\na.txt\nd/b.bin\nE"),
  made("xz with filters", "xz --x86 --delta --lzma2 --check=sha256 -c code >out"),
  made("zstd by zstd", "zstd -19 -c a.txt >out"),
  made("lz4 by lz4", "lz4 -BD -BX --content-size -c a.txt >out"),
  made("zisofs", "xorriso -outdev out -padding 0 -joliet on -add holes a.txt -- -set_filter_r --zisofs /holes"),
  made("xar by bsdtar", "bsdtar --format=xar --options=xar:compression=bzip2 -cf out a.txt d"),
  made("streamed zip", "bsdtar --format=zip -cf out a.txt d"),
  { ...made("zip read forward", "bsdtar --format=zip -cf out a.txt d"), options: { stream: true } },
  made("zip64", "zip -fz out.zip a.txt d/b.bin"),
  made("encrypted zip", "zip -P pw out.zip a.txt", { password: "pw" }),
  made("zip with AES", "7z a -mem=AES256 -ppw out.zip a.txt", { password: "pw" }),
  ...["Deflate64", "BZip2", "LZMA", "PPMd"].map((method) =>
    made(`zip with ${method}`, `7z a -mm=${method} out.zip a.txt`),
  ),
  ...["-m0=PPMd", "-m0=Deflate", "-mf=BCJ2", "-mf=ARM -ms=off"].map((flags) =>
    made(`7z ${flags}`, `7z a -mhc=off ${flags} out.7z a.txt code d`),
  ),
  made("7z with a packed header", "7z a out.7z a.txt code d"),
  made("cab", "gcab -cz out a.txt d/b.bin"),
  {
    name: "cab with LZX",
    tools: [],
    make: () =>
      single(
        lzx(prose(600), {
          blocks: [
            ["verbatim", 200],
            ["aligned", 200],
            ["uncompressed", 200],
          ],
        }),
      ),
  },
  ...[0, 1, 2].map((level) => made(`lha level ${level}`, `jlha c${level}o5q out.lzh a.txt d`)),
  rar("2", { method: "rar2" }),
  rar("3", { method: "rar3", solid: true }),
  rar("3 with PPMd", { method: "rar3", kinds: ["ppmd"] }),
  rar("3 with filters", { method: "rar3" }, FILTERED),
  rar("5", { method: "rar5", solid: true, blake2sp: true }),
  rar("5 with filters", { method: "rar5" }, FILTERED),
  rar("5 with a password", { method: "rar5", password: "pw" }),
];

const DEFLATED = /^(gzip|zip that is read ahead|zip read forward|zip with our AES|7z -m0=Deflate|cab|xar)$/;

/** The default engine has its turn in `SAMPLES`. A 7z's key takes half a million rounds for each case. */
export const SLOW_SAMPLES = [
  ...["zlib", "fflate"].flatMap((engine) =>
    SAMPLES.filter(({ name }) => DEFLATED.test(name)).map((sample) => ({
      ...sample,
      options: { ...sample.options, engine },
    })),
  ),
  encrypted("7z with our AES", "7z", "aes", [{ path: "a", content: prose(40) }]),
];
