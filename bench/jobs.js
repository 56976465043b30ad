// Whole jobs beside bsdtar, beside tar with a faster gzip, and beside JavaScript packages.
import fs from "node:fs";
import { describeTree, largeFiles, packInputs, tinyEntries, tinyFiles } from "./inputs.js";
import { BUN, megabytes, RAFT, race, script, shell, table } from "./measure.js";

const TAR_PEERS = ["node-tar", "tar-fs", "modern-tar"];
const NATIVE_PEERS = ["pigz", "libdeflate", "igzip", "Bun.Archive"];
const JAVASCRIPT_PEERS = [...TAR_PEERS, "adm-zip"];

const isPeer = (name) => NATIVE_PEERS.includes(name) || JAVASCRIPT_PEERS.includes(name);
const peers = (names, job) => Object.fromEntries(names.map((name) => [name, `${script("peer.js")} ${name} ${job}`]));
const bun = (job) => ({ "Bun.Archive": `${script("peer.js", BUN)} Bun.Archive ${job}` });

/** Each job names the archive that it reads, if any. A contender called "raft, ..." gets a row of its own. */
function jobsOn(tree, changedFile) {
  const tar = `tar -cf - -C ${tree} .`;
  const create = (ending, others) => ({
    contenders: {
      bsdtar: `bsdtar -acf out/a.${ending} -C ${tree} .`,
      raft: `${RAFT} create out/a.${ending} -C ${tree} .`,
      ...others,
    },
  });
  const extract = (input, others) => ({
    input,
    contenders: { bsdtar: `bsdtar -xf in.${input} -C out`, raft: `${RAFT} extract in.${input} -C out`, ...others },
  });
  const convert = (input, filter, others) => ({
    input,
    contenders: {
      bsdtar: `bsdtar -acf out/a.tar${filter} @in.${input}`,
      raft: `${RAFT} convert in.${input} out/a.raft${filter}`,
      ...others,
    },
  });
  return {
    "Convert .zip to .raft.gz": convert("zip", ".gz", { pigz: "bsdtar -cf - @in.zip | pigz >out/a.tar.gz" }),
    "Convert .tar.gz to .raft": convert("tar.gz", "", {
      pigz: "pigz -dc in.tar.gz | bsdtar -cf out/a.tar @-",
      igzip: "igzip -dc in.tar.gz | bsdtar -cf out/a.tar @-",
    }),
    "Create .tar.gz": create("tar.gz", {
      "raft, as .raft.gz": `${RAFT} create out/a.raft.gz -C ${tree} .`,
      pigz: `${tar} | pigz >out/a.tar.gz`,
      libdeflate: `${tar} >out/.tar && libdeflate-gzip -c out/.tar >out/a.tar.gz`,
      ...bun(`create ${tree} out/a.tar.gz`),
      ...peers(TAR_PEERS, `create ${tree} out/a.tar.gz`),
    }),
    "Create .zip": create("zip", peers(["adm-zip"], `create ${tree} out/a.zip`)),
    "Create .tar.zst": create("tar.zst"),
    "Extract .tar.gz": extract("tar.gz", {
      pigz: "pigz -dc in.tar.gz | tar -xf - -C out",
      libdeflate: "libdeflate-gunzip -c in.tar.gz | tar -xf - -C out",
      igzip: "igzip -dc in.tar.gz | tar -xf - -C out",
      ...bun("extract in.tar.gz out"),
      ...peers(TAR_PEERS, "extract in.tar.gz out"),
    }),
    "Extract .zip": extract("zip", peers(["adm-zip"], "extract in.zip out")),
    "Extract .tar.zst": extract("tar.zst"),
    "Extract .tar.xz made by `xz -T2`": extract("tar.xz"),
    "Extract .tar.bz2": extract("tar.bz2"),
    "Replace one file in a .zip": {
      input: "zip",
      prepare: (name) => (name === "raft" ? "cp in.zip out/a.zip" : undefined),
      contenders: {
        bsdtar: "bsdtar -acf out/a.zip @in.zip",
        raft: `${RAFT} update out/a.zip -C changed "${changedFile}"`,
        ...peers(["adm-zip"], `update in.zip "${changedFile}"`),
      },
    },
  };
}

const outputIn = (cwd) => `out/${fs.readdirSync(`${cwd}/out`).find((name) => name.startsWith("a."))}`;

/** Compares what a contender left in ./out with the tree, and returns the size of an archive. */
function checkOutput(cwd, tree, job, changedFile) {
  if (job.startsWith("Extract")) return void shell(`diff -r ${tree} out`, cwd);
  const archive = outputIn(cwd);
  shell(
    `mkdir out/back && ${archive.includes(".raft") ? `${RAFT} extract` : "bsdtar -xf"} ${archive} -C out/back`,
    cwd,
  );
  if (changedFile) shell(`cmp {changed,out/back}/"${changedFile}" && cp {${tree},out/back}/"${changedFile}"`, cwd);
  shell(`diff -r ${tree} out/back`, cwd);
  return fs.statSync(`${cwd}/${archive}`).size;
}

const SUMMARY = [
  "Job",
  "Wall (s)",
  "× bsdtar",
  "Best native peer",
  "Best JavaScript peer",
  "Peak (MiB)",
  "Size × bsdtar",
];
const DETAIL = ["Job", "Tool", "Wall (s)", "× bsdtar", "CPU (s)", "Peak (MiB)", "Output (MB)"];

/** Prints a table's head, and returns a function that prints one job's results, of which bsdtar's come first. */
function jobTable(title, detail) {
  const row = table(title, detail ? DETAIL : SUMMARY);
  return (job, results) => {
    const [bsdtar] = results;
    const ratio = (result) => result.ratio.toFixed(2);
    const bestOf = (names) => {
      const [best] = results.filter(({ name }) => names.includes(name)).sort((a, b) => a.ratio - b.ratio);
      return best ? `${ratio(best)} (${best.name})` : "";
    };
    for (const result of results) {
      const { name, wall, cpu, memory, size } = result;
      const timing = [wall.toFixed(2), ratio(result)];
      if (detail)
        row([result === bsdtar ? job : "", name, ...timing, cpu.toFixed(2), memory.toFixed(0), megabytes(size)]);
      else if (name.startsWith("raft")) {
        const others = [bestOf(NATIVE_PEERS), bestOf(JAVASCRIPT_PEERS)];
        const sizes = size ? (size / bsdtar.size).toFixed(3) : "";
        row([job + name.slice("raft".length), ...timing, ...others, memory.toFixed(0), sizes]);
      }
    }
  };
}

function compareOn(title, tree, { cwd, rounds, match, peers: withPeers, detail }) {
  const changedFile = shell(`find ${tree} -type f -printf '%P\\n' | sort | sed -n 1p`, cwd).trim();
  shell(`mkdir -p "$(dirname "changed/${changedFile}")" && echo changed >"changed/${changedFile}"`, cwd);
  const jobs = Object.entries(jobsOn(tree, changedFile)).filter(([name]) => name.includes(match));
  packInputs(cwd, tree, new Set(jobs.flatMap(([, { input }]) => input ?? [])));
  const print = jobTable(`${title}: ${describeTree(cwd, tree)}`, detail);
  for (const [job, { contenders, prepare }] of jobs) {
    // bsdtar cannot replace a file, so it is timed on the copy that a replacement would take.
    const check = (name) => checkOutput(cwd, tree, job, prepare && name !== "bsdtar" ? changedFile : undefined);
    const chosen = Object.entries(contenders).filter(([name]) => withPeers || !isPeer(name));
    print(job, race(Object.fromEntries(chosen), { cwd, rounds, check, prepare, runsOnce: isPeer }));
  }
  shell("rm -rf in.* changed", cwd);
}

export const tree = (settings) => compareOn("A real tree", "tree", settings);

export function large(settings) {
  largeFiles(settings.cwd);
  compareOn("Large files", "large", settings);
  shell("rm -r large", settings.cwd);
}

export function files(settings) {
  tinyFiles(settings.cwd, "tiny", settings.entries);
  compareOn("Tiny files", "tiny", { ...settings, peers: false });
  shell("rm -r tiny", settings.cwd);
}

/** The cost of an entry, with no disk to hide it. */
export function tiny({ cwd, rounds, entries, match, detail }) {
  tinyEntries(cwd, "tiny.raft", entries);
  shell(`${RAFT} convert tiny.raft tiny.tar && bsdtar -acf in.tar.gz @tiny.tar && bsdtar -acf in.zip @tiny.tar`, cwd);
  const print = jobTable(`${entries.toLocaleString("en")} tiny entries`, detail);
  const check = () => {
    const archive = outputIn(cwd);
    shell(`${RAFT} convert ${archive} out/back.raft --metadata none && cmp out/back.raft tiny.raft`, cwd);
    return fs.statSync(`${cwd}/${archive}`).size;
  };
  for (const [job, { contenders }] of Object.entries(jobsOn())) {
    if (!job.startsWith("Convert") || !job.includes(match)) continue;
    print(job, race({ bsdtar: contenders.bsdtar, raft: contenders.raft }, { cwd, rounds, check }));
  }
  shell("rm in.* tiny.*", cwd);
}
