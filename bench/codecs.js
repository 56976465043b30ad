// Each codec beside its own C command.
import fs from "node:fs";
import { RAFT, race, shell, table } from "./measure.js";

const C_COMMANDS = {
  gzip: "gzip",
  bzip2: "bzip2",
  xz: "xz -T1",
  lzma: "xz --format=lzma",
  lzip: "lzip",
  zstd: "zstd",
  lz4: "lz4",
  lzop: "lzop",
  compress: "compress",
};

export function codecs({ cwd, rounds, match }) {
  // The slow encoders get a sample. Decoders get it several times over, so that start-up does not decide.
  shell(
    "tar --sort=name -cf all.tar -C tree . && for i in 1 2 3 4 5 6; do dd if=all.tar bs=4M count=1 skip=$((i * 7)) 2>/dev/null; done >sample",
    cwd,
  );
  const row = table("Codecs: CPU time beside the C command", [
    "Filter",
    "Input (MB)",
    "Decode (s)",
    "× C",
    "Encode (s)",
    "× C",
    "Size × C",
  ]);
  for (const [filter, command] of Object.entries(C_COMMANDS).filter(([name]) => name.includes(match))) {
    const isSlow = ["bzip2", "xz", "lzma", "lzip"].includes(filter);
    const input = isSlow ? "sample" : "all.tar";
    const encoders = {
      c: `${command} -c <${input} >out/packed`,
      raft: `${RAFT} create out/packed ${input} --format raw --filter ${filter}`,
    };
    const keep = (name) => {
      shell(`${command} -dc <out/packed | cmp - ${input} && cp out/packed ${name}.packed`, cwd);
      return fs.statSync(`${cwd}/out/packed`).size;
    };
    const encoded = race(encoders, { cwd, rounds: isSlow ? 1 : rounds, check: keep });
    const copies = (name) => `${name} `.repeat(isSlow && filter !== "lzma" ? 4 : 1);
    shell(`cat ${copies("c.packed")} >joined`, cwd);
    const decoders = { c: `${command} -dc <joined >out/plain`, raft: `${RAFT} cat --read-as raw joined >out/plain` };
    const decoded = race(decoders, {
      cwd,
      rounds,
      check: () => void shell(`cat ${copies(input)} | cmp - out/plain`, cwd),
    });
    const cells = ([c, raft]) => [raft.cpu.toFixed(2), (raft.cpu / c.cpu).toFixed(1)];
    row([
      filter,
      Math.round(fs.statSync(`${cwd}/${input}`).size / 1e6),
      ...cells(decoded),
      ...cells(encoded),
      (encoded[1].size / encoded[0].size).toFixed(3),
    ]);
  }
}

export function solid({ cwd, rounds }) {
  shell(
    "(cd tree && find . -type f -size -64k | sort | sed -n 's|^./||; 1,10000p' >../list && 7z a -ms=on -spd ../solid.7z @../list)",
    cwd,
  );
  const contenders = { "7-Zip, one thread": "7z x -mmt=1 -oout solid.7z", raft: `${RAFT} extract solid.7z -C out` };
  const check = () =>
    void shell("cmp <(cd out && xargs -d '\\n' cat <../list) <(cd tree && xargs -d '\\n' cat <../list)", cwd);
  const row = table("A solid 7z of 10,000 files", ["Tool", "Wall (s)", "× 7-Zip", "Peak (MiB)"]);
  const results = race(contenders, { cwd, rounds, check });
  for (const { name, wall, memory: peak } of results)
    row([name, wall.toFixed(2), (wall / results[0].wall).toFixed(2), peak.toFixed(0)]);
}
