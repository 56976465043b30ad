import { type Filter, type Format, registry } from "@raft-archive/all";
import type { Arguments } from "../command-line/arguments.ts";
import { alignColumns, jsonLine } from "../terminal/display.ts";
import type { Terminal } from "../terminal/terminal.ts";

const SHORT_NAMES: Readonly<Record<string, string>> = {
  directory: "dir",
  "character-device": "device",
  "block-device": "device",
  ownerIds: "ids",
  ownerNames: "owners",
  dosAttributes: "dos",
};

const yes = (capability: unknown): string => (capability ? "yes" : "no");
const extensionsOf = (plugin: Format | Filter): string[] => [
  ...plugin.extensions,
  ...Object.keys((plugin as Filter).shorthands ?? {}),
];
const basics = (plugin: Format | Filter): string[] => [
  plugin.name,
  yes(plugin.loadReader),
  yes(plugin.loadWriter),
  extensionsOf(plugin).join(" "),
];
const brief = (names: readonly string[] = []): string =>
  [...new Set(names.map((name) => SHORT_NAMES[name] ?? name))].join(" ");

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  const { formats, filters } = registry;
  if (args.has("json")) {
    for (const plugin of [...formats, ...filters]) {
      const { name, description, holds, levels } = plugin as Format & Filter;
      const kind = formats.includes(plugin as Format) ? "format" : "filter";
      const abilities = { read: Boolean(plugin.loadReader), write: Boolean(plugin.loadWriter) };
      await terminal.print(
        jsonLine({ kind, name, description, ...abilities, extensions: extensionsOf(plugin), holds, levels }),
      );
    }
    return;
  }
  const formatRows = formats.map((format) => [
    ...basics(format),
    [brief(format.holds?.types), brief(format.holds?.attributes)].filter(Boolean).join("; "),
  ]);
  const filterRows = filters.map((filter) => [
    ...basics(filter),
    filter.levels?.join(" to ") ?? "",
    filter.description,
  ]);
  const tables = [
    [["Format", "Read", "Write", "Extensions", "Holds"], ...formatRows],
    [["Filter", "Read", "Write", "Extensions", "Levels", "Description"], ...filterRows],
  ];
  await terminal.print(
    tables.map((rows) => (args.has("markdown") ? markdown(rows) : alignColumns(rows)).join("\n")).join("\n\n"),
  );
}

function markdown([head, ...rows]: string[][]): string[] {
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
}
