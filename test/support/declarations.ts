// Reads the bundled type declarations as a user meets them: by the names that can be imported.
import fs from "node:fs";
import path from "node:path";

const NOISE = /^\s*\/\*\*.*?\*\/\n|^\s*(\/\/|import |export \{|#private|private ).*?(\n|(?!.))/gms;
const HEAD = /^(?:declare )?(?:abstract )?(class|interface|type|function|const) ([\w$]+)(?:<([\w]+)(?: = ([^>]+))?>)?/;

/** Its members are not public API. */
const OPAQUE = { Platform: "object" };

/** The bundler numbers names that meet in one file. */
const unaliased = (text) => text.replaceAll(/\$\d+/g, "");

export function exportsOf(file) {
  const list = /^export \{ (.*) \};/m.exec(fs.readFileSync(file, "utf8"))[1];
  return list.split(", ").map((one) => one.split(" ").at(-1));
}

/** The declarations of the `exported` names. A type that cannot be imported is written out where it is used. */
export function declarationsIn(directory, exported) {
  const all = fs
    .readdirSync(directory)
    .filter((name) => name.endsWith(".d.ts"))
    .flatMap((name) => {
      const text = unaliased(fs.readFileSync(path.join(directory, name), "utf8").replace(NOISE, ""));
      return text.split(/^(?=declare|interface|type)/m).filter((one) => HEAD.test(one));
    })
    .map(parse);
  const hidden = new Map(all.filter(({ name }) => !exported.has(name)).map((one) => [one.name, one]));

  /** Takes in the members of the bases that cannot be imported. */
  function flatten({ bases, members }) {
    const inherited = bases.filter((base) => hidden.has(base)).map((base) => flatten(hidden.get(base)));
    return {
      bases: [...new Set([...inherited.flatMap((one) => one.bases), ...bases.filter((base) => !hidden.has(base))])],
      members: [...inherited.flatMap((one) => one.members), ...members],
    };
  }

  function definitionOf(declaration, argument = declaration.fallback) {
    const { name, kind, text, parameter } = declaration;
    if (OPAQUE[name]) return OPAQUE[name];
    const { bases, members } = flatten(declaration);
    const body = kind === "type" ? text.slice(text.indexOf(" = ", HEAD.exec(text)[0].length) + 3, -1) : undefined;
    const definition = body ?? [...bases, `{ ${members.join(" ")} }`].join(" & ");
    return `(${parameter ? definition.replaceAll(new RegExp(`\\b${parameter}\\b`, "g"), argument) : definition})`;
  }

  const writtenOut = (text) =>
    text.replaceAll(/\b([A-Z]\w*)(?:<([^<>]*)>)?/g, (whole, name, argument) => {
      if (hidden.has(name)) return writtenOut(definitionOf(hidden.get(name), argument).replaceAll(/\s+/g, " "));
      return argument ? `${name}<${writtenOut(argument)}>` : whole;
    });

  const render = (declaration) => {
    if (declaration.kind !== "interface") return writtenOut(declaration.text.replace("declare ", ""));
    const { bases, members } = flatten(declaration);
    const lines = [...bases.map((base) => `extends ${base}`), ...members.toSorted()];
    return writtenOut([`interface ${declaration.name}`, ...lines].join("\n  "));
  };
  return [...new Set(all.filter(({ name }) => exported.has(name)).map(render))].sort();
}

function parse(declaration) {
  const text = declaration.trim();
  const [, kind, name, parameter, fallback] = HEAD.exec(text);
  const [, heritage = "", body = ""] = kind === "interface" ? /^[^{]*?(?: extends ([^{]*))? \{(.*)\}$/s.exec(text) : [];
  const bases = heritage.split(/, (?![^<]*>)/).filter(Boolean);
  const members = body.split(/\n {2}(?=[^ }])/).map((member) => member.replaceAll(/\s+/g, " ").trim());
  return { text, kind, name, parameter, fallback, bases, members: members.filter(Boolean) };
}

/** The `exported` names whose declarations have no doc comment for an editor to show. */
export function undocumentedIn(directory, exported) {
  const texts = fs.readdirSync(directory).filter((name) => name.endsWith(".d.ts"));
  const text = unaliased(texts.map((name) => fs.readFileSync(path.join(directory, name), "utf8")).join("\n"));
  const bare = text.matchAll(/(?<!\*\/\n)^(?:declare )?(?:class|interface|type|function|const) (\w+)/gm);
  return [...new Set([...bare].map(([, name]) => name))].filter((name) => exported.has(name));
}
