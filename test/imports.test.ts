// Holds the architecture: imports point down, and only the Node layers import from Node.
import fs from "node:fs";
import path from "node:path";
import { ROOT } from "testkit";
import { describe, expect, test } from "vitest";

const packages = fs.readdirSync(path.join(ROOT, "packages"));
const formats = packages.filter((name) => name.startsWith("format-"));
const manifestOf = (directory) => JSON.parse(fs.readFileSync(path.join(ROOT, directory, "package.json"), "utf8"));

const MAY_IMPORT = {
  core: [],
  threads: ["core"],
  kernels: ["core"],
  kit: ["core"],
  codecs: ["core", "kit", "threads", "kernels"],
  filters: ["core", "kit", "threads", "codecs"],
  ...Object.fromEntries(formats.map((name) => [name, ["core", "kit", "threads", "codecs"]])),
  http: ["core"],
  disk: ["core", "kit", "threads", "http"],
  "raft-archive": ["core", "filters", "http", "disk", ...formats],
  cli: ["core", "kit", "http", "disk", "all"],
};

/** A package's folders from the top floor down. Each imports only from those after it. */
const FLOORS = {
  core: [
    "transfer",
    "select",
    "file-system",
    "read",
    "write",
    "seek",
    "endpoints",
    "plugin",
    "entry",
    "stream",
    "base",
  ],
  codecs: ["decompressors", "compressors", "ciphers", "transforms", "checksums", "machinery", "threads"],
  disk: ["calls", "patch", "walk", "extract", "files", "system"],
  cli: ["commands", "front-ends", "command-line", "terminal"],
};

const MOST_FILES_IN_FOLDER = 16;

function sourcesOf(name) {
  const root = path.join(ROOT, "packages", name, "src");
  const files = fs.readdirSync(root, { recursive: true }).filter((file) => file.endsWith(".ts"));
  return files.map((file) => {
    const text = fs.readFileSync(path.join(root, file), "utf8");
    const found = text.matchAll(
      /^(?:import|export|\}) [^;"]*?\bfrom "([^"]+)";|^import "([^"]+)";|\bimport\("([^"]+)"\)/gm,
    );
    return { file, imports: [...found].map((match) => match[1] ?? match[2] ?? match[3]) };
  });
}

/** The files of its own package that a file imports, types and both platforms' twins included. */
const localImportsOf = ({ file, imports }) =>
  imports.flatMap((one) => {
    if (one.startsWith(".")) return path.join(path.dirname(file), one);
    const twin = /^#platform\/(.*)/.exec(one)?.[1];
    return twin ? [`${twin}.node.ts`, `${twin}.portable.ts`] : [];
  });

/** The first circle in a map from each node to those that it leads to. */
function findCircle(graph) {
  const cleared = new Set();
  const visit = (node, trail) => {
    if (trail.includes(node)) return [...trail.slice(trail.indexOf(node)), node];
    if (cleared.has(node)) return undefined;
    for (const next of graph.get(node) ?? []) {
      const circle = visit(next, [...trail, node]);
      if (circle) return circle;
    }
    cleared.add(node);
  };
  return [...graph.keys()].map((node) => visit(node, [])).find(Boolean);
}

test("a circle is found", () => {
  const graph = new Map(Object.entries({ a: ["b", "d"], b: ["d"], d: ["e"], e: ["b"] }));
  expect(findCircle(graph)).toEqual(["b", "d", "e", "b"]);
});

const packageOf = (specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];

describe.each(packages)("%s", (name) => {
  const sources = sourcesOf(name);
  const specifiers = sources.flatMap(({ imports }) => imports);
  const used = [...new Set(specifiers.filter((one) => !/^[.#]|^node:/.test(one)).map(packageOf))].sort();

  test("imports only from the layers below it", () => {
    const internal = used.filter((one) => one.startsWith("@raft-archive/")).map((one) => one.split("/")[1]);
    expect(internal.filter((one) => !MAY_IMPORT[name].includes(one))).toEqual([]);
    const escaping = sources.filter(({ file, imports }) =>
      imports.some((one) => one.startsWith(".") && path.join(path.dirname(file), one).startsWith("..")),
    );
    expect(escaping).toEqual([]);
  });

  test("has no circle of imports", () => {
    expect(findCircle(new Map(sources.map((source) => [source.file, localImportsOf(source)])))).toBeUndefined();
  });

  test("has no folder too full to take in at a glance", () => {
    const folders = sources.map(({ file }) => path.dirname(file));
    const isFull = (folder) => folders.filter((one) => one === folder).length > MOST_FILES_IN_FOLDER;
    expect([...new Set(folders)].filter(isFull)).toEqual([]);
  });

  if (FLOORS[name]) {
    test("has folders that import only from the floors below", () => {
      // The files beside the folders are the entry points, above them all.
      const floorOf = (file) => FLOORS[name].indexOf(file.split("/")[0]);
      expect(sources.map(({ file }) => file).filter((file) => file.includes("/") && floorOf(file) < 0)).toEqual([]);
      const upwards = sources.flatMap((source) =>
        localImportsOf(source)
          .filter((target) => floorOf(target) < floorOf(source.file))
          .map((target) => `${source.file} imports ${target}`),
      );
      expect(upwards).toEqual([]);
    });
  }

  test("declares what it imports and no more, with the versions that the root package installs", () => {
    const { dependencies = {}, peerDependencies = {} } = manifestOf(`packages/${name}`);
    expect(Object.keys({ ...dependencies, ...peerDependencies }).sort()).toEqual(used);
    expect(manifestOf(".").peerDependencies ?? {}).toMatchObject(peerDependencies);
    const external = Object.entries(dependencies).filter(([, version]) => !version.startsWith("workspace:"));
    expect(manifestOf(".").dependencies).toMatchObject(Object.fromEntries(external));
  });

  if (!["disk", "http", "raft-archive", "cli"].includes(name)) {
    test("knows core by its public API and its contract alone", () => {
      expect(specifiers).not.toContain("@raft-archive/core/internal");
    });
  }

  if (name === "disk" || name === "cli") return;

  test("keeps Node to its *.node.ts files", () => {
    const portable = sources.filter(({ file }) => name === "core" || !file.endsWith(".node.ts"));
    const offenders = portable.filter(({ imports }) => imports.some((one) => /^node:|\.node\.ts$/.test(one)));
    expect(offenders.map(({ file }) => file)).toEqual([]);
  });
});
