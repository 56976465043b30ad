import fs from "node:fs";
import { shell } from "./measure.js";

// Published packages make a real tree that anyone can fetch again: many small sources, bundles and a binary.
const PACKAGES = [
  "typescript@5.6.3",
  "date-fns@4.1.0",
  "core-js@3.38.1",
  "rxjs@7.8.1",
  "lodash@4.17.21",
  "three@0.169.0",
  "monaco-editor@0.52.0",
  "@esbuild/linux-x64@0.24.0",
];

/** Puts the tree to be measured at ./tree. */
export function realTree(cwd, own) {
  if (own) return shell(`cp -R "${own}" tree`, cwd);
  for (const name of PACKAGES) {
    const directory = `tree/${name.replace("/", "-")}`;
    shell(
      `mkdir -p ${directory} && bsdtar -xf "$(npm pack --silent ${name})" --strip-components 1 -C ${directory} && rm ./*.tgz`,
      cwd,
      process.env,
    );
  }
}

/** Three files of about 65 MB, cut from the real tree's contents. */
export function largeFiles(cwd) {
  shell("mkdir large && bsdtar -cf all.tar -C tree . && split -n 3 all.tar large/part- && rm all.tar", cwd);
}

const tinyPath = (i) => `${Math.floor(i / 1000)}/${i}.txt`;
const tinyText = (i) => `entry ${i}\n`;

export function tinyFiles(cwd, name, count) {
  for (let i = 0; i < count; i++) {
    if (i % 1000 === 0) fs.mkdirSync(`${cwd}/${name}/${i / 1000}`, { recursive: true });
    fs.writeFileSync(`${cwd}/${name}/${tinyPath(i)}`, tinyText(i));
  }
}

/** The same files as one raft archive, which spares the disk. */
export function tinyEntries(cwd, name, count) {
  const frames = Array.from({ length: count }, (_, i) => `${tinyPath(i)}\n${tinyText(i).length}\n${tinyText(i)}\n\n`);
  fs.writeFileSync(`${cwd}/${name}`, `RAFT/1\n\n${frames.join("")}`);
}

/** Makes in.ENDING of a tree for each ending, side by side, and with tools other than raft. */
export function packInputs(cwd, tree, endings) {
  const make = (ending) =>
    ending === "tar.xz" ? `bsdtar -cf - -C ${tree} . | xz -T2 >in.tar.xz` : `bsdtar -acf in.${ending} -C ${tree} .`;
  const started = [...endings].map((ending) => `${make(ending)} & started+=($!);`);
  shell(`${started.join(" ")} for job in "\${started[@]}"; do wait $job || exit; done`, cwd);
}

export function describeTree(cwd, name) {
  const sizes = shell(`find ${name} -type f -printf '%s\\n'`, cwd).trim().split("\n").map(Number);
  return `${sizes.length.toLocaleString("en")} files, ${Math.round(sizes.reduce((a, b) => a + b) / 1e6)} MB`;
}
