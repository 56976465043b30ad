import fs from "node:fs";
import { noise, raft, run, scratch, snapshot, testWith } from "testkit";
import { expect } from "vitest";

testWith("tar", "bsdtar")("tar -xS makes holes of zeros, as bsdtar does", () => {
  const zeros = new Uint8Array(1_000_001);
  const files = {
    all: zeros,
    ends: Buffer.concat([zeros, noise(5000), zeros]),
    middle: Buffer.concat([noise(1), zeros, noise(1)]),
    empty: "",
  };
  const cwd = scratch(files);
  const [ours, theirs, plain] = [scratch(), scratch(), scratch()];
  const input = run("tar", ["-cz", ...Object.keys(files)], { cwd }).stdout;
  run("bsdtar", ["-xSf", "-", "-C", theirs], { input });
  expect(raft(["tar", "-xSf", "-", "-C", ours], { input }).status).toBe(0);
  raft(["tar", "-xf", "-", "-C", plain], { input });
  expect(snapshot(ours)).toEqual(snapshot(cwd));
  const blocks = (root, name) => fs.statSync(`${root}/${name}`).blocks;
  for (const name in files) expect(blocks(ours, name)).toBeLessThanOrEqual(blocks(theirs, name));
  expect(blocks(ours, "all")).toBeLessThan(blocks(plain, "all"));
});
