// What "raft tar" and "raft unzip" do that the real tools do not, so that no comparison can hold it.
import fs from "node:fs";
import { attempt, pack, RAFT, raft, scratch, snapshot, unpack } from "testkit";
import { expect, test } from "vitest";

const namesIn = (directory) => Object.keys(snapshot(directory)).sort();

test("tar -xP stays in its destination, and says so", async () => {
  const root = scratch({ in: null });
  const input = await pack([{ path: `${root}/absolute` }, { path: "../up" }], { format: "tar" });
  const { status, stderr } = raft(["tar", "xP"], { cwd: `${root}/in`, input });
  expect([status, stderr.match(/-P does not apply to extraction/g).length, fs.readdirSync(root)]).toEqual([
    1,
    2,
    ["in"],
  ]);
  expect(fs.existsSync(`${root}/in/${root}/absolute`)).toBe(true);
});

test.each([
  ["tar -x --keep-directory-symlink", 1],
  ["unzip -qo -", 2],
])("%s follows no link that leads outside", async (words, status) => {
  const root = scratch({ "in/away": { link: "../out" }, "in/near": { link: "real" }, "in/real": null, out: null });
  const input = await pack([{ path: "away/a" }, { path: "near/b" }], { format: "tar" });
  expect(raft(words.split(" "), { cwd: `${root}/in`, input }).status).toBe(status);
  expect([namesIn(`${root}/out`), namesIn(`${root}/in/real`)]).toEqual([[], ["b"]]);
});

test("tar --remove-files removes nothing if a file was not stored", () => {
  const cwd = scratch({ a: "a" });
  const { status, stderr } = raft(["tar", "cf", "x.tar", "--remove-files", "--ignore-failed-read", "a", "b"], { cwd });
  expect([status, namesIn(cwd), stderr]).toEqual([1, ["a", "x.tar"], expect.stringContaining("removed nothing")]);
});

test("tar --delete keeps the compression, and the content of a link to what it deletes", async () => {
  const entries = [
    { path: "a", content: "x" },
    { path: "b", type: "hardlink", linkTarget: "a" },
  ];
  const cwd = scratch({ x: await pack(entries, { format: "tar", filters: ["gzip"] }) });
  expect(raft(["tar", "--delete", "-f", "x", "a"], { cwd })).toMatchObject({ status: 0, stderr: "" });
  expect(fs.readFileSync(`${cwd}/x`)[0]).toBe(0x1f);
  expect(await unpack(`${cwd}/x`)).toMatchObject([{ path: "b", type: "file", size: 1 }]);
});

test("unzip takes other formats, and tells by its status that one is cut", async () => {
  const entries = [
    { path: "d/a", content: "x".repeat(2000) },
    { path: "d/b", type: "hardlink", linkTarget: "d/a" },
  ];
  const [cwd, input] = [scratch(), await pack(entries, { format: "tar" })];
  expect(raft(["unzip", "-j", "-", "*/b"], { cwd, input: input.subarray(0, 1500) }).status).toBe(51);
  fs.writeFileSync(`${cwd}/x.tar`, input);
  expect(raft(["unzip", "-j", "x.tar", "*/b"], { cwd }).text).toMatch(/^Archive: {2}x\.tar\n extracting: b +\n$/);
  expect(fs.statSync(`${cwd}/b`).size).toBe(2000);
});

test.each(["unzip a", "tar xvf a"])("%s goes on extracting when nobody reads the names", async (words) => {
  const entries = Array.from({ length: 200 }, (_, i) => ({ path: `out/${"n".repeat(200)}/${"m".repeat(200)}${i}` }));
  const cwd = scratch({ a: await pack(entries, { format: "tar" }) });
  const options = { cwd, env: { RAFT_TAR_STYLE: "gnu" } };
  expect(
    attempt("sh", ["-c", `{ "${process.execPath}" "${RAFT}" ${words}; echo $? >&2; } | true`], options).stderr,
  ).toBe("0\n");
  expect(namesIn(`${cwd}/out`)).toHaveLength(201);
});

test("tar -c never writes a plain archive when it is given a password", () => {
  const cwd = scratch({ a: "a", secret: "pw" });
  const { status, stderr } = raft(["tar", "cf", "x.tar", "--password-file", "secret", "a"], { cwd });
  expect([status, stderr, namesIn(cwd)]).toEqual([2, expect.stringContaining("encrypt"), ["a", "secret"]]);
});
