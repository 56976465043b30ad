// What an index costs and gains, beside tools that decode a gzip file whole.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { describeTree, tinyEntries } from "./inputs.js";
import { median, RAFT, race, script, shell, table } from "./measure.js";

const MILLION = 1_000_000;
const isInstalled = (tool) => shell(`command -v ${tool} || true`) !== "";

function compare(title, contenders, settings) {
  const row = table(title, ["Command", "Wall (s)", "× the first", "Peak (MiB)"]);
  for (const { name, wall, ratio, memory } of race(contenders, settings)) {
    row([name, wall.toFixed(2), ratio.toFixed(2), memory.toFixed(0)]);
  }
}

/** The requests and bytes that `cat` takes from a server on this machine. */
async function costByUrl(cwd, name, path) {
  const program = fileURLToPath(new URL("serve.js", import.meta.url));
  const server = spawn("node", [program, name], { cwd, stdio: ["pipe", "pipe", "inherit"] });
  const [port] = await once(server.stdout, "data");
  shell(`no_proxy='*' ${RAFT} cat http://127.0.0.1:${Number(port)}/${name} "${path}" | cmp - "tree/${path}"`, cwd);
  server.stdin.end();
  return JSON.parse((await once(server.stdout, "data"))[0]);
}

export async function index(settings) {
  const { cwd } = settings;
  const create = (output) => `${RAFT} create ${output} -C tree .`;
  shell(`${create("plain.raft.gz")} --no-index && ${create("in.raft.gz")}`, cwd);
  const small = shell("find tree -type f -size -8k -printf '%P\\n' | sort", cwd).trim().split("\n");
  const path = small[small.length >> 1];
  const writers = {
    "`create --no-index`": `${create("out/a.raft.gz")} --no-index`,
    "`create`": create("out/a.raft.gz"),
  };
  compare(`Writing a .raft.gz: ${describeTree(cwd, "tree")}`, writers, settings);

  const peers = { "`igzip -dc`": "igzip -dc in.raft.gz >/dev/null" };
  if (isInstalled("rapidgzip")) {
    shell("rapidgzip --export-index rapid.index in.raft.gz", cwd);
    peers["`rapidgzip -dc`"] = "rapidgzip -dc in.raft.gz >/dev/null";
    peers["`rapidgzip -dc`, with its index"] = "rapidgzip -dc --import-index rapid.index in.raft.gz >/dev/null";
  }
  const readers = {
    "`gzip -dc`": "gzip -dc in.raft.gz >/dev/null",
    ...peers,
    "`cat` of one small file": `${RAFT} cat in.raft.gz "${path}"`,
    "`list`": `${RAFT} list in.raft.gz`,
    "`test`": `${RAFT} test in.raft.gz`,
  };
  compare("Reading it", readers, settings);
  const test = (threads) => [`\`test --threads ${threads}\``, `${RAFT} test in.raft.gz --threads ${threads}`];
  compare("Reading it on threads", Object.fromEntries([1, 2].map(test)), settings);

  const [plain, indexed] = ["plain", "in"].map((name) => fs.statSync(`${cwd}/${name}.raft.gz`).size);
  const { requests, bytes } = await costByUrl(cwd, "in.raft.gz", path);
  const row = table("Its size, and one small file by URL", [
    "Size (MB)",
    "Over `--no-index`",
    "Requests",
    "Fetched (KiB)",
  ]);
  row([(indexed / 1e6).toFixed(2), `+${((indexed / plain - 1) * 100).toFixed(2)}%`, requests, Math.ceil(bytes / 1024)]);
  shell("rm -f in.* plain.* rapid.index", cwd);
}

export function lookup(settings) {
  const { cwd, rounds } = settings;
  const makers = [
    "bsdtar -acf in.tar.gz -C tree .",
    `${RAFT} create in.raft.gz -C tree .`,
    "cd tree && 7z a -mx1 -ms=on ../in.7z .",
  ];
  for (const make of makers) shell(make, cwd);
  const read = (how, file) => `${script("lookup.js")} ${how} ${file}`;
  const row = table("600 files of the tree, as a multiple of one whole read", [
    "Archive",
    "Whole (s)",
    "Backwards",
    "All at once",
    "Peak (MiB)",
  ]);
  for (const [name, file] of [
    ["Solid 7z", "in.7z"],
    ["bsdtar's .tar.gz", "in.tar.gz"],
    ["Indexed .raft.gz", "in.raft.gz"],
  ]) {
    const ways = Object.fromEntries(["whole", "backwards", "together"].map((how) => [how, read(how, file)]));
    const [whole, ...others] = race(ways, settings);
    const peak = Math.max(...others.map(({ memory }) => memory));
    row([name, whole.wall.toFixed(2), ...others.map(({ ratio }) => ratio.toFixed(2)), peak.toFixed(0)]);
  }

  tinyEntries(cwd, "in.raft", MILLION);
  shell(`${RAFT} convert in.raft in.zip --level 0`, cwd);
  const [{ wall, memory }] = race({ open: read("open", "in.zip") }, { cwd, rounds: 1 });
  const ratios = Array.from({ length: rounds }, () => Number(shell(script("sync.js"), cwd)));
  const last = table("Lookup and synchronous calls", [
    "Opening a zip of a million entries (s)",
    "Peak (MiB)",
    "`unpackSync` × `unpack`, warm",
  ]);
  last([wall.toFixed(2), memory.toFixed(0), median(ratios).toFixed(2)]);
  shell("rm in.*", cwd);
}
