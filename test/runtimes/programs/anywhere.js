// What every runtime must be able to do. Each result is a word or a digest, so that the runs can be compared.
import samples from "./samples.js";

const numbers = (count) => Array.from({ length: count }, (_, i) => (i * i) % 9973).join(" ");

/** Long enough for workers to take it. */
export const TEXT = numbers(60_000);

async function digestOf(bytes) {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return btoa(String.fromCharCode(...digest));
}

/** Runs the checks in turn, and gives each one's result or failure under its name. */
export async function resultsOf(checks) {
  const results = {};
  for (const [name, check] of checks) results[name] = await check().catch((error) => `FAILED: ${error.stack}`);
  return results;
}

export function checksForAnywhere({ openArchive, pack, registry, streamArchive, unpack }) {
  async function roundTrip(options) {
    const bytes = await pack({ "a.txt": TEXT }, { reproducible: true, level: 1, ...options });
    const files = await unpack(new Blob([bytes]), { engine: options.engine, password: options.password });
    if (new TextDecoder().decode(files.get("a.txt")) !== TEXT) throw new Error("the content changed");
    return bytes;
  }
  // Runtimes differ in their default deflate, so only what is written with a named one can be compared.
  const sameBytes = (options) => async () => digestOf(await roundTrip({ engine: "fflate", ...options }));
  const works = (options) => () => roundTrip(options).then(() => "works");

  async function read(name) {
    const bytes = Uint8Array.from(atob(samples[name]), (character) => character.charCodeAt(0));
    const [[path, content]] = await unpack(bytes, { password: "secret", encoding: "shift_jis" });
    return `${path} ${await digestOf(content)}`;
  }

  async function convertInFlight() {
    const zip = new Response(streamArchive({ "a.txt": TEXT }, { format: "zip" }));
    const converted = streamArchive(await openArchive(zip), { format: "raft.gz" });
    const text = await new Response(converted.pipeThrough(new DecompressionStream("gzip"))).text();
    if (!text.includes(TEXT)) throw new Error("the content changed");
    return "works";
  }

  const namesOf = (plugins) => plugins.filter((one) => one.loadReader && one.loadWriter).map(({ name }) => name);
  const formats = namesOf(registry.formats).filter((name) => name !== "mtree" && name !== "raw");
  return [
    ...formats.map((format) => [`write ${format}`, sameBytes({ format })]),
    ...namesOf(registry.filters).map((name) => [`write ${name}`, sameBytes({ format: "raft", filters: [name] })]),
    ...["zip", "tar.gz"].map((format) => [`write ${format} by default`, works({ format, level: 6 })]),
    ["write zip with the wasm engine", works({ format: "zip", engine: "wasm" })],
    ["encrypt a zip", works({ format: "zip", password: "secret" })],
    ["convert in flight", convertInFlight],
    ...Object.keys(samples).map((name) => [`read ${name}`, () => read(name)]),
  ];
}
