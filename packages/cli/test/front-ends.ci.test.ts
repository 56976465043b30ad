// Everyday command lines, run by the shell once with libarchive's tools and once with ours.
import fs from "node:fs";
import { attempt, failureOf, pack, RAFT, raft, run, scratch, snapshot, testWith, unpack } from "testkit";
import { describe, expect, test } from "vitest";
import { FRONT_ENDS } from "../src/front-ends/index.ts";

const OLD = 1_500_000_000;
const THEIRS = 'tar() { bsdtar "$@"; }; cpio() { bsdcpio "$@"; }; zcat() { bsdcat "$@"; }';
const OURS = ["tar", "cpio", "zcat"].map((tool) => `${tool}() { "$NODE" "$RAFT" ${tool} "$@"; }`).join("; ");

// Members are named one by one, since the tools walk a directory in different orders.
const SET_UP = `
  mkdir -p src/sub src/empty out
  echo alpha > src/a.txt; echo beta > src/sub/b.log; echo run > src/run.sh; echo odd > 'src/with space'
  ln -s a.txt src/link; ln src/a.txt src/twin; mkfifo src/pipe; chmod 775 src/run.sh
  find src | sort > names
  find src -exec touch -h -d @${OLD} {} +
  bsdtar -cnf a.tar -T names; gzip -nk a.tar
  bsdtar --format zip -cnf a.zip src src/a.txt src/sub src/sub/b.log
  bsdcpio -o --quiet < names > a.cpio
`;

/** Each is a script whose output and exit status must agree, as must the tree that it leaves in out/. */
const COMMAND_LINES = [
  "tar tf a.tar",
  "tar -tvzf a.tar.gz",
  "tar -tv --numeric-owner -f - src/sub '*.sh' < a.tar",
  "tar --list --verbose --file=a.zip; tar tvf a.cpio",
  "bsdtar -cf - --uid 1234567 --gid 123456789 --numeric-owner @a.zip src/a.txt src/link | tar -tvf -",
  "tar -tf a.tar --exclude '*.txt' --exclude sub",
  "tar xvfC a.tar.gz out 2>&1",
  "tar -xf a.zip -C out",
  "umask 077; tar -xpf a.tar -C out --no-same-owner --include 'src/*.sh'",
  "tar -xvf a.tar -C out --strip 2 2>&1",
  "echo src/sub > list; echo '*.txt' > unwanted; tar -xf a.tar -C out -T list -X unwanted",
  "tar -xOf a.tar src/a.txt src/sub",
  "mkdir out/src; echo old | tee out/src/a.txt > out/src/link; tar -xkf a.tar -C out src/a.txt; touch out/src/a.txt; tar -xf a.tar -C out src/link",
  "tar -xmf a.tar -C out src/run.sh; find out -type f -newer names",
  "tar cvf b.tar ./src/a.txt src/twin -C src sub/ -C sub b.log 2>&1; bsdtar -tvf b.tar",
  "tar -czf - --exclude sub src | bsdtar -xf - -C out",
  "tar -chf b.zip src/link; head -c 262 b.zip | tail -c 5; bsdtar -tvf b.zip",
  "tar -caf b.zip src/a.txt; head -c 2 b.zip; tar -caf b.tgz src/a.txt; gzip -t b.tgz",
  ...["-j", "-J", "-Z", "--zstd", "--lz4"].map(
    (flag) => `tar -c ${flag} -f b src/sub; head -c 2 b | od -c; bsdtar -xf b -C out`,
  ),
  "tar -cf - src/a.txt | wc -c; tar -cb 7 -f b.tar src/a.txt; wc -c < b.tar",
  "printf 'src/with space\\0src/sub\\0' | tar -cf b.tar --null -T -; bsdtar -tf b.tar",
  "tar -cf b.cpio --format newc @a.zip src/run.sh; head -c 6 b.cpio; bsdtar -xf b.cpio -C out",
  "tar -cf b.tar --include '*.sh' @a.zip @a.tar.gz; bsdtar -tf b.tar",
  "tar -cf b.tar --numeric-owner --format gnutar src/link; bsdtar -tvf b.tar",
  "tar -cf b.tar missing src/a.txt; echo $?; bsdtar -tf b.tar",
  "echo new > new; touch -d @5 new; tar -rf a.tar new; tar -rf b.tar new; bsdtar -tf a.tar; bsdtar -tf b.tar",
  `touch -d @${OLD + 1} src/run.sh; tar -uvf a.tar src/a.txt src/run.sh 2>&1; bsdtar -tf a.tar`,
  "tar -xf a.tar -C out src/sub missing",
  "tar -xf a.tar -C missing",
  "head -c 1000 a.tar | tar -tf -",
  "cpio -it < a.cpio 2> count; cat count; cpio -itv -F a.cpio",
  "cd out; cpio -idmv < ../a.cpio 2>&1",
  "cd out; cpio -id --quiet 'src/sub/*' < ../a.tar.gz 2>&1",
  "cd out; mkdir src; echo newer | tee src/a.txt > src/link; cpio -i src/a.txt < ../a.cpio; cpio -iu src/link < ../a.cpio",
  "cpio -ov < names 2>&1 > b.cpio; head -c 6 b.cpio; cd out; bsdcpio -im < ../b.cpio",
  "find src -print0 | cpio -o0 -H newc -F b.cpio; head -c 6 b.cpio; cd out; bsdcpio -im < ../b.cpio",
  "find src -depth | cpio -pdmv out 2>&1 | sort",
  "zcat a.tar.gz names | cksum; gzip < names | bzip2 | zcat; zcat < /dev/null",
  "zcat missing names",
  "head -c 100 a.tar.gz | zcat > /dev/null",
];

describe("as libarchive's tools", () => {
  let workspace: Uint8Array | undefined;

  function outcome(tools, script) {
    workspace ??= run("sh", ["-ec", `${SET_UP} bsdtar -cf - --format pax .`], { cwd: scratch() }).stdout;
    const cwd = scratch();
    run("bsdtar", ["-xpf", "-"], { cwd, input: workspace });
    const env = { NODE: process.execPath, RAFT, TZ: "Asia/Kolkata" };
    const { status, text, stderr } = attempt("sh", ["-c", `${tools}\n${script}`], { cwd, env });
    const tree = snapshot(`${cwd}/out`, ["mode", "nlink", "uid"]);
    const restored = Object.keys(tree).filter((name) => fs.lstatSync(`${cwd}/out/${name}`).mtimeMs === OLD * 1000);
    return { status, text, tree, restored, stderr };
  }

  for (const script of COMMAND_LINES) {
    testWith(
      "bsdtar",
      "bsdcpio",
      "bsdcat",
      "gzip",
      "bzip2",
    )(script, () => {
      const ours = outcome(OURS, script);
      // Messages differ. Where -v output counts, the script joins it to standard output.
      expect(ours, ours.stderr).toEqual({ ...outcome(THEIRS, script), stderr: ours.stderr });
    });
  }
});

test.each([
  ["tar -tf a --wildcrads", "unknown option --wildcrads"],
  ["tar tYf a", "unknown option -Y"],
  ["tar -f a", "one of -c, -x, -t, -r, -u, -A, --delete, -d is needed"],
  ["tar -cxf a", "-c and -x cannot be used together"],
  ["tar -xWf a", "-W cannot be used with -x"],
  ["tar -rzf a b", "-z cannot be used with -r"],
  ["tar -czjf a b", "--gzip and --bzip2 cannot be used together"],
  ["tar -cf a", "no files or directories"],
  ["tar -cf a --format tape b", 'unknown format "tape"'],
  ["tar -t --ex b", "--ex could be"],
  ["tar xf", "-f needs a value"],
  ["cpio -iR root", "unknown option -R"],
  ["cpio -p", "-p takes one argument"],
  ["cpio -ot", "-t cannot be used with -o"],
  ["zcat -f", "unknown option -f"],
])("raft %s is wrong usage", async (words, message) => {
  const [tool, ...rest] = words.split(" ");
  const error = await failureOf((await FRONT_ENDS[tool].load()).run(rest, { progress() {}, interruptSignal() {} }));
  expect(error).toMatchObject({ code: "usage", message: expect.stringContaining(message) });
});

test("wrong usage is exit status 2", () => {
  expect(raft(["tar", "-tY"])).toMatchObject({ status: 2, stderr: "raft: error: unknown option -Y\n" });
});

test.each([
  ["tar", "--strip-components N"],
  ["cpio", "-d, --make-directories"],
  ["zcat", "raft zcat [FILE...]"],
])("raft %s has help", (tool, text) => {
  expect(raft([tool, "--help"])).toMatchObject({ status: 0, text: expect.stringContaining(text) });
});

test("names are escaped for the terminal", async () => {
  const input = await pack([{ path: "é\x1b[2J\\\n\u202e\udcff", uname: "\x07" }], { format: "tar" });
  expect(raft(["tar", "tv"], { input }).text).toMatch(/ \\a .* é\\033\[2J\\\\\\n\\342\\200\\256\\377\n$/);
  expect(raft(["cpio", "-t"], { input }).text).toBe("é\\x1b[2J\\\\n\\u202e\\xff\n");
});

test.each([["tar -x"], ["cpio -id"]])("raft %s stays inside its directory", async (words) => {
  const root = scratch({ "in/link": { link: ".." }, victim: "safe" });
  const entries = ["../victim", "link/victim", "fine"].map((path) => ({ path, content: "x", mtime: new Date(0) }));
  const { status, stderr } = raft(words.split(" "), {
    cwd: `${root}/in`,
    input: await pack(entries, { format: "tar" }),
  });
  expect([status, stderr.match(/refused as unsafe/g).length]).toEqual([1, 2]);
  expect([fs.readFileSync(`${root}/victim`, "utf8"), fs.readFileSync(`${root}/in/fine`, "utf8")]).toEqual([
    "safe",
    "x",
  ]);
});

test("a set-id bit is kept only for the owner it was meant for", async () => {
  const [cwd, uid] = [scratch(), process.geteuid()];
  const input = await pack(
    [
      { path: "own", mode: 0o4755, uid },
      { path: "other", mode: 0o4755, uid: uid + 1 },
    ],
    { format: "tar" },
  );
  expect(raft(["tar", "-xp", "--no-same-owner"], { cwd, input }).status).toBe(0);
  expect(["own", "other"].map((name) => fs.statSync(`${cwd}/${name}`).mode & 0o7777)).toEqual([0o4755, 0o755]);
});

test("an entry that the format refuses fails the command, and the rest are stored", async () => {
  const cwd = scratch({ ["n".repeat(101)]: "long", z: "short" });
  fs.linkSync(`${cwd}/${"n".repeat(101)}`, `${cwd}/twin`);
  const { status, stdout, stderr } = raft(["tar", "c", "--format=ustar", "."], { cwd });
  expect([status, stderr.match(/error:/g).length]).toEqual([1, 2]);
  expect((await unpack(stdout)).map(({ path }) => path)).toEqual([".", "./z"]);
});

test.each([
  ["CRLF and a byte-order mark", Buffer.from("\ufeffé\r\n\r\n-C\r\nd\r\nb")],
  ["UTF-16", Buffer.from("\ufeffé\r\n-C\r\nd\r\nb\r\n", "utf16le")],
])("a list of names may be saved with %s", async (_, list) => {
  const { stdout, stderr } = raft(["tar", "cT", "list"], { cwd: scratch({ é: "", "d/b": "", list }) });
  expect([stderr, ...(await unpack(stdout)).map(({ path }) => path)]).toEqual(["", "é", "b"]);
});

test("a list of names with NUL bytes asks for --null", () => {
  const result = raft(["cpio", "-o"], { cwd: scratch({ a: "" }), input: "a\0" });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("--null") });
});

test("cpio makes no directory without -d", async () => {
  const cwd = scratch();
  const result = raft(["cpio", "-i"], { cwd, input: await pack([{ path: "d/a" }], { format: "tar" }) });
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("Pass -d") });
  expect(fs.readdirSync(cwd)).toEqual([]);
});
