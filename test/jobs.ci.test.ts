// The main jobs from end to end: the built command, with real tools on either side.
import fs from "node:fs";
import { noise, prose, RAFT, run, scratch, snapshot, testWith } from "testkit";
import { expect, test } from "vitest";

const shell = (cwd, script) =>
  run("bash", ["-eo", "pipefail", "-c", `raft() { node ${RAFT} "$@"; }\n${script}`], { cwd });

testWith(
  "tar",
  "zip",
  "unzip",
  "gzip",
)("a tarball and a zip go to .raft.gz and back, by file and by pipe", () => {
  const cwd = scratch({
    "tree/a.txt": prose(300_000),
    "tree/sub/b.bin": noise(70_000),
    "tree/empty": null,
    "tree/link": { link: "a.txt" },
  });
  shell(
    cwd,
    `tar -czf in.tgz tree; zip -qry in.zip tree
     raft convert in.tgz 1.raft.gz; raft convert in.zip 2.raft.gz
     cat in.zip | raft convert - - --format raft --filter gzip | cat >3.raft.gz
     for n in 1 2 3; do
       gzip -t $n.raft.gz; mv $n.raft.gz blob
       raft extract blob -C ours$n
       raft convert blob $n.tar; mkdir tar$n; tar -xf $n.tar -C tar$n
       raft convert blob $n.zip; unzip -q $n.zip -d zip$n
     done`,
  );
  for (const copy of ["ours", "tar", "zip"].flatMap((name) => [1, 2, 3].map((n) => name + n))) {
    expect(snapshot(`${cwd}/${copy}/tree`)).toEqual(snapshot(`${cwd}/tree`));
  }
});

/** Raft from its grammar alone: a signature, then name, size and content, with blank lines between. */
function readRaft(bytes) {
  const files = [];
  let at = 0;
  const line = () => {
    const end = bytes.indexOf("\n", at);
    const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes.subarray(at, end));
    at = end + 1;
    return text;
  };
  expect(line()).toBe("RAFT/1");
  while (at < bytes.length) {
    const name = line();
    if (name === "") continue;
    const size = Number(line());
    files.push([name, String(bytes.subarray(at, at + size))]);
    at += size;
  }
  return files;
}

testWith("tar")("pax to raft to pax loses nothing, and any raft reader gets the files", () => {
  const long = `${"d".repeat(120)}/${"f".repeat(200)}`;
  const cwd = scratch({
    "tree/run": "#!/bin/sh",
    [`tree/${long}`]: "long",
    "tree/empty": null,
    "tree/link": { link: long },
  });
  shell(
    cwd,
    `chmod 755 tree/run; ln tree/run tree/twin; printf raw >$'tree/caf\\xe9'
     find tree -exec touch -h -d @1600000000.123456789 {} +
     tar --format=pax --sort=name --owner=:3000000 --group=:4000000 -cf in.tar tree
     raft convert in.tar all.raft --metadata all; raft convert all.raft all.tar --format pax
     raft convert in.tar auto.raft; raft convert auto.raft auto.tar --format pax
     for name in in all auto; do mkdir $name; tar -xpf $name.tar -C $name; done`,
  );
  const everything = ["mode", "uid", "gid", "mtimeNs", "nlink"];
  expect(snapshot(`${cwd}/all`, everything)).toEqual(snapshot(`${cwd}/in`, everything));
  expect(snapshot(`${cwd}/auto`, ["mode", "nlink"])).toEqual(snapshot(`${cwd}/in`, ["mode", "nlink"]));
  for (const name of ["all", "auto"]) {
    const files = readRaft(fs.readFileSync(`${cwd}/${name}.raft`)).filter(([path]) => path !== ".raft-meta");
    expect(files).toEqual([
      ["tree/caf%e9", "raw"],
      [`tree/${long}`, "long"],
      ["tree/run", "#!/bin/sh"],
    ]);
  }
});

testWith("time")("a 1 GiB entry converts in under 200 MiB", () => {
  const cwd = scratch({ huge: "" });
  fs.truncateSync(`${cwd}/huge`, 2 ** 30);
  const peak = (...args) =>
    Number(run("time", ["-f", "%M", "node", RAFT, ...args, "-q", "--level=1"], { cwd }).stderr) / 1024;
  expect(peak("create", "huge.tar.gz", "huge")).toBeLessThan(200);
  expect(peak("convert", "huge.tar.gz", "huge.raft.gz")).toBeLessThan(200);
  expect(JSON.parse(shell(cwd, "raft list --json huge.raft.gz").text).size).toBe(2 ** 30);
});

testWith("tar")("listing a .tar.gz loads no other codec or format", () => {
  const cwd = scratch({
    a: "",
    "log.cjs": `process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));`,
  });
  run("tar", ["-czf", "a.tgz", "a"], { cwd });
  const loaded = run("node", ["--require", "./log.cjs", RAFT, "list", "a.tgz"], { cwd }).stderr.trim().split("\n");
  const sources = loaded.flatMap(
    (file) => fs.readFileSync(file, "utf8").match(/(?<=#region packages\/)\S+/g) ?? [file],
  );
  const namesIn = (pattern) => [...new Set(sources.map((source) => pattern.exec(source)?.[1]).filter(Boolean))].sort();
  expect(
    namesIn(/^codecs\/src\/(?:(?!threads)\w+\/)?(\w+)/).filter((name) => !["adler32", "threads"].includes(name)),
  ).toEqual(["crc32", "deflate"]);
  expect(namesIn(/^(?:format-|filters\/src\/)(\w+).*\/(?:reader|writer)\.ts/)).toEqual(["gzip", "tar"]);
  expect(namesIn(/node_modules\/([\w-]+)/)).toEqual([]);
});

test.each(["gzip", "bzip2", "xz", "lzip", "zstd", "lz4", "lzop"])(
  "%s gives the same bytes on any number of threads",
  (filter) => {
    const cwd = scratch({ a: Buffer.concat(Array.from({ length: 30 }, (_, i) => prose(100_000, i % 3))) });
    const create = (threads) =>
      `raft create ${threads} a --format raw --filter ${filter} --level 1 --threads ${threads}`;
    expect(shell(cwd, `${create(1)}; ${create(3)}; cmp 1 3; raft cat 3 | cmp - a; echo same`).text).toBe("same\n");
  },
);
