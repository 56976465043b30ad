import fs from "node:fs";
import path from "node:path";
import { inChunks, join, run, scratch, testWith } from "testkit";
import { describe, expect } from "vitest";
import { CASES, digestsOf, readDigests } from "./samples.ts";
import { buildVolumes, named } from "./writer/index.ts";

const EXTRACT = {
  "7z": (archive, password) => ["x", `-p${password}`, archive],
  bsdtar: (archive) => ["-xf", archive],
  unar: (archive, password) => ["-quiet", "-no-directory", ...(password ? ["-password", password] : []), archive],
};

describe.each(CASES)("%s", (_, peer, files, options) => {
  const { password, kinds } = options;
  const tools = kinds?.includes("ppmd") ? ["7z"] : [];
  let built = null;
  const build = async () => {
    built ??= await buildVolumes(files, options);
    const volumes = named(built, options);
    return path.join(scratch(volumes), Object.keys(volumes)[0]);
  };

  testWith(...tools)("is read from files, and forward only from a pipe", async () => {
    expect(await readDigests(await build(), { password })).toEqual(digestsOf(files));
    expect(await readDigests(inChunks(join(...built), [1, 7, 900]), { password, stream: true })).toEqual(
      digestsOf(files),
    );
  });

  testWith(peer, ...tools)(`is read by ${peer} too`, async () => {
    const cwd = scratch();
    run(peer, EXTRACT[peer](await build(), password), { cwd });
    const extracted = files.map((file) => ({ ...file, content: fs.readFileSync(path.join(cwd, file.path)) }));
    expect(digestsOf(extracted)).toEqual(digestsOf(files));
  });
});
