// What people type who know other tools, and the hint for each.
import type { FlagTable } from "./flags.ts";

/** For each of our commands, what other tools call it. */
const COMMAND_GUESSES: Readonly<Record<string, string>> = {
  extract: "x e d unpack decompress uncompress unarchive untar expand unrar gunzip",
  list: "l t ls dir show view contents tree",
  create: "c a pack compress archive zip gzip new make",
  test: "check verify validate",
  detect: "file info identify type",
  cat: "p print read get",
  convert: "repack recompress transcode",
  update: "u add rm remove delete del",
  diff: "compare cmp",
  grep: "search find rg zgrep zipgrep egrep fgrep",
};

/** The same for flags. A guess leads to the first flag that the command has. */
const FLAG_GUESSES: Readonly<Record<string, string>> = {
  directory: "-d --dir --dest --destination --into --to --target --cwd --outdir --out-dir --output-dir --chdir",
  overwrite: "-y --force --yes --replace",
  "keep-existing": "-k -n --skip-old-files --keep-old-files --no-clobber --skip-existing",
  exclude: "-x -X --ignore --skip",
  include: "-i --only --wildcards",
  password: "-p -P --passphrase",
  level: "-0 -1 -2 -3 -4 -5 -6 -7 -8 -9 --best --fast --compression-level",
  long: "-v --verbose",
  format: "-t --type",
  filter: "-z -j -J --gzip --bzip2 --xz --zstd --compress --compression",
  "follow-links": "-L --dereference",
  threads: "-T --jobs",
  remove: "--delete",
  encrypt: "-e",
  "dry-run": "-n --dry --pretend --simulate",
  totals: "--total --summary --stats",
};

const OUTPUT_FLAGS = ["-o", "-O", "--out", "--output"];
const TAR_BUNDLE = /^-?(?=[a-zA-Z]*[cxtru])(?=[a-zA-Z]*[fvz])[acxtruvzjJZfpOkmh]{2,}$/;

const meantBy = (guess: string, guesses: Readonly<Record<string, string>>): string[] =>
  Object.keys(guesses).filter((name) => guesses[name].split(" ").includes(guess));

/** A word as a shell needs it, since a hint may be pasted. */
const typed = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

export function hintForCommand(word: string, isFile: boolean): string | undefined {
  const [command] = meantBy(word.replace(/^--?/, ""), COMMAND_GUESSES);
  if (command) return `Did you mean "raft ${command}"?`;
  if (TAR_BUNDLE.test(word)) return `Tar's flags go after "raft tar": raft tar ${word} ...`;
  if (word === "version" || word === "-v") return 'Did you mean "raft --version"?';
  if (!isFile && !/^[^-].*\.\w/.test(word)) return undefined;
  return `Say what to do with it: raft list ${typed(word)}, or raft extract ${typed(word)}`;
}

export function hintForFlag(spelling: string, flags: FlagTable): string | undefined {
  const isExtracting = "keep-existing" in flags;
  const spell = (name: string): string =>
    [flags[name].short ? `-${flags[name].short}` : `--${name}`, flags[name].value].filter(Boolean).join(" ");
  const meant = meantBy(spelling, FLAG_GUESSES).find((name) => name in flags);
  if (meant) return `Did you mean ${spell(meant)}?`;
  if (OUTPUT_FLAGS.includes(spelling) && isExtracting)
    return "Did you mean -C DIR for the destination, or --overwrite?";
  if (spelling === "-f" && isExtracting) return "The archive needs no flag. To replace files, pass --overwrite.";
  if ([...OUTPUT_FLAGS, "-f", "--file"].includes(spelling))
    return 'An archive is named with no flag; "--help" shows where.';
  if (["-r", "-R", "--recursive"].includes(spelling)) return "A directory is always taken with all that it holds.";
  return undefined;
}

/** For a command that failed on operands which make sense in another order or role. */
export function hintForOperands(command: string, operands: readonly string[], message: string): string | undefined {
  const [first, last] = [operands[0], operands.at(-1)].map((operand) => typed(operand ?? ""));
  const isArchiveName = /\.(zip|7z|rar|raft|tar|t[gbx]z)\b[.\w]*'?$/;
  if (["extract", "list"].includes(command) && message.includes("nothing matches") && isArchiveName.test(last)) {
    return `What follows the archive are patterns. For several archives: raft ${command} --each ...`;
  }
  const [, outer, inner] = /^(.+)!\/(.+)$/s.exec(operands[0] ?? "") ?? [];
  if (outer && command === "cat" && message.startsWith("not a recognised archive")) {
    return `For the file itself: raft cat ${typed(outer)} ${typed(inner)}`;
  }
  if (outer && ["append", "update", "repair", "index"].includes(command) && message.startsWith("cannot")) {
    return "An archive inside another can only be read. Extract it first.";
  }
  if (command === "extract" && operands.length === 2 && message.includes("nothing matches") && !/[*?]/.test(last)) {
    return `A pattern starts at the archive's root. To extract into a directory: raft extract ${first} -C ${last}`;
  }
  if (command === "create" && operands.length > 1 && message.startsWith(`cannot read "${operands.at(-1)}"`)) {
    if (isArchiveName.test(last) && !isArchiveName.test(first))
      return `The output comes first: raft create ${last} ${first}`;
  }
  return undefined;
}
