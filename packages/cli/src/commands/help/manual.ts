// The man pages. The build writes them into the package, so no command loads this.
import { type Command, flagsOf } from "../../command-line/command.ts";
import { LIMIT_FLAGS } from "../../command-line/flags.ts";
import { VERSION } from "../../command-line/version.ts";
import { FRONT_ENDS } from "../../front-ends/index.ts";
import { allFlags, dashed, type Tool, type ToolFlag, type ToolFlags } from "../../front-ends/shared/command-line.ts";
import { COMMANDS } from "../index.ts";
import { ABOUT, AMOUNTS, EXAMPLES, INPUTS, usagesOf } from "./topics.ts";

/** Lines of roff, by their section's title. An empty section is left out. */
type Sections = Record<string, readonly string[]>;

const PATTERNS = {
  "*  ?  [a-z]": 'As in tar: "*" also crosses "/"',
  "**/": "Any directories, or none",
  "{map,tmp}": "Either",
  "/  ./": "At the start: at the archive's root only",
};

const ENVIRONMENT = {
  RAFT_PASSWORD: "The password, where one is needed and no option gives it",
  SOURCE_DATE_EPOCH: "The time that --reproducible stores",
  NO_COLOR: "Turns colour off",
  "http_proxy, https_proxy, all_proxy, no_proxy": "The proxy for URLs",
  TMPDIR: "Where temporary files go",
};

const EXIT_STATUS = {
  0: "Success, warnings included",
  1: "Any failure, even of one entry, or a difference",
  2: "Wrong usage",
};

// Typeset, these would be characters that no shell takes.
const GLYPHS: Readonly<Record<string, string>> = {
  "\\": "\\e",
  "-": "\\-",
  "'": "\\(aq",
  "`": "\\(ga",
  "~": "\\(ti",
  "^": "\\(ha",
};

const text = (plain: string): string =>
  plain
    .replace(/[\\\-'`~^]/g, (character) => GLYPHS[character])
    .replace(
      /[^\0-\x7f]/g,
      (character) => `\\[u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}]`,
    )
    .replace(/^\./gm, "\\&.");
const bold = (plain: string): string => `\\fB${text(plain)}\\fR`;
const paragraphs = (...all: (string | undefined)[]): string[] =>
  all.flatMap((one) => (one ? [".PP", text(one)] : [])).slice(1);
const terms = (meanings: Record<string, string>): string[] =>
  Object.entries(meanings).flatMap(([term, meaning]) => [".TP", bold(term), text(meaning)]);
const calls = (name: string, all: readonly string[]): string[] =>
  all.flatMap((rest) => [".br", `${bold(name)} ${text(rest)}`]).slice(1);

function option(name: string, { short, also = [], value, optional, choices, repeats, help }: ToolFlag): string[] {
  const spellings = [...new Set([short ?? name, name, ...also])].map((spelling) => bold(dashed(spelling)));
  const placeholder = value && `\\fI${text(value)}\\fR`;
  const notes = [help, choices && `One of: ${choices.join(", ")}`, repeats && "It may be repeated"].filter(Boolean);
  const term = spellings.join(", ") + (!placeholder ? "" : optional ? `[=${placeholder}]` : ` ${placeholder}`);
  return [".TP", term, text(`${notes.join(". ")}.`)];
}

function options(flags: ToolFlags): Sections {
  const section = (areLimits: boolean): string[] =>
    Object.entries(flags).flatMap(([name, flag]) => (name in LIMIT_FLAGS === areLimits ? option(name, flag) : []));
  const limits = section(true);
  return { OPTIONS: section(false), LIMITS: limits.length > 0 ? [text(`${AMOUNTS}.`), ...limits] : [] };
}

function page(name: string, summary: string, sections: Sections): [string, string] {
  const all = { NAME: [`${text(name)} \\- ${text(summary[0].toLowerCase() + summary.slice(1))}`], ...sections };
  const body = Object.entries(all).flatMap(([title, lines]) => (lines.length > 0 ? [`.SH "${title}"`, ...lines] : []));
  const title = `.TH ${text(name.toUpperCase())} 1 "" "raft ${VERSION}" "User Commands"`;
  // A flag that is hyphenated cannot be searched for or pasted.
  return [`${name}.1`, [title, ".nh", ".ad l", ...body].join("\n")];
}

const SEE_RAFT = { "SEE ALSO": [`${bold("raft")}(1)`] };

function commandPage(name: string, command: Command): [string, string] {
  return page(`raft-${name}`, command.summary, {
    SYNOPSIS: calls(
      `raft ${name}`,
      usagesOf(command).map((usage) => `${usage} [OPTION...]`.trim()),
    ),
    DESCRIPTION: paragraphs(`${command.summary}.`, command.notes),
    EXAMPLES: calls("raft", command.examples),
    ...options(flagsOf(command)),
    ...SEE_RAFT,
  });
}

function toolPage(tool: Tool): [string, string] {
  return page(`raft-${tool.name}`, tool.summary, {
    SYNOPSIS: calls(`raft ${tool.name}`, tool.usage),
    DESCRIPTION: paragraphs(`${tool.summary}.`, tool.notes),
    EXAMPLES: calls("raft", tool.examples ?? []),
    ...options(allFlags(tool)),
    ...SEE_RAFT,
  });
}

function mainPage(): [string, string] {
  const all = Object.entries({ ...COMMANDS, ...FRONT_ENDS });
  return page("raft", "Detect, read, convert and compress any archive", {
    SYNOPSIS: calls("raft", ["COMMAND [OPTION...] [OPERAND...]", "help COMMAND", "--version"]),
    DESCRIPTION: paragraphs(
      `${ABOUT} The extension decides how an output is written.`,
      `${INPUTS} The last is an archive inside another. As an output, "-" is standard output.`,
      "Data goes to standard output, and all else to standard error.",
    ),
    EXAMPLES: calls("raft", EXAMPLES),
    COMMANDS: terms(Object.fromEntries(all.map(([name, { summary }]) => [name, summary]))),
    PATTERNS: [...paragraphs("A pattern that names a directory takes all that it holds."), ...terms(PATTERNS)],
    ENVIRONMENT: terms(ENVIRONMENT),
    "EXIT STATUS": [...paragraphs("grep and unzip have those of their namesakes."), ...terms(EXIT_STATUS)],
    "SEE ALSO": [all.map(([name]) => `${bold(`raft-${name}`)}(1)`).join(",\n")],
  });
}

/** Each page's text, by the name of its file. */
export async function manualPages(): Promise<Record<string, string>> {
  const tools = await Promise.all(Object.values(FRONT_ENDS).map(async ({ load }) => (await load()).tool));
  const commands = Object.entries(COMMANDS).map(([name, command]) => commandPage(name, command));
  return Object.fromEntries([mainPage(), ...commands, ...tools.map(toolPage)]);
}
