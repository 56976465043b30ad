// What surrounds an archive that is changed: who may read it, and its lock.
import fs from "node:fs";
import xattr from "@napi-rs/xattr";
import { attempt, failureOf, noise, pack, ROOT, scratch, texts, update } from "testkit";
import { describe, expect, test, vi } from "vitest";
import { inherit } from "../src/files/inheritance.ts";
import * as xattrs from "../src/system/xattrs.ts";

const TAR = await pack([{ path: "a", content: "one" }], { format: "tar" });
const ACCESS = "system.posix_acl_access";

/** In the kernel's form: one more user may read and write, and the group may not. */
function acl() {
  const bytes = Buffer.alloc(44);
  bytes.writeUInt32LE(2);
  [
    [1, 6],
    [2, 6, 1234],
    [4, 0],
    [16, 6],
    [32, 0],
  ].forEach(([tag, rights, id = 0xffffffff], i) => {
    bytes.writeUInt32LE(tag + (rights << 16), 4 + 8 * i);
    bytes.writeUInt32LE(id, 8 + 8 * i);
  });
  return bytes;
}

const accessOf = (file) => ({
  mode: fs.statSync(file).mode & 0o7777,
  ...Object.fromEntries(xattr.listAttributesSync(file).map((name) => [name, xattr.getAttributeSync(file, name)])),
});

describe.runIf(process.platform === "linux").each(["the package", "cp"])("by way of %s", (way) => {
  async function updated(file) {
    const spy = way === "cp" ? vi.spyOn(xattrs, "loadXattrs").mockRejectedValue(new Error("not installed")) : undefined;
    const warnings = [];
    await update(file, { add: { b: "two" }, onWarning: (warning) => warnings.push(warning) });
    if (spy) expect(spy).toHaveBeenCalled();
    spy?.mockRestore();
    expect(warnings).toEqual([]);
    return accessOf(file);
  }

  test("the ACL, extended attributes and set-group-id bit stay", async () => {
    const file = `${scratch({ "a.tar": TAR })}/a.tar`;
    fs.chmodSync(file, 0o2600);
    xattr.setAttributeSync(file, ACCESS, acl());
    xattr.setAttributeSync(file, "user.origin", "here");
    const before = accessOf(file);
    expect(Object.keys(before)).toEqual(expect.arrayContaining([ACCESS, "user.origin"]));
    expect(await updated(file)).toEqual({ ...before, mode: 0o2660 });
  });

  test("a directory's default ACL lets nobody in", async () => {
    const directory = scratch({ "a.tar": TAR });
    fs.chmodSync(`${directory}/a.tar`, 0o640);
    const before = accessOf(`${directory}/a.tar`);
    xattr.setAttributeSync(directory, "system.posix_acl_default", acl());
    expect(await updated(`${directory}/a.tar`)).toEqual(before);
  });
});

test.each([
  ["told", () => false],
  [
    "copied",
    () => {
      throw new Error("no room");
    },
  ],
])("where an ACL cannot be %s, the group gains nothing and there is a warning", (_, copy) => {
  const cwd = scratch({ from: "", to: "" });
  const [from, to] = [`${cwd}/from`, `${cwd}/to`];
  fs.chmodSync(from, 0o664);
  const fd = fs.openSync(to, "r+");
  const lost = inherit({ old: fs.statSync(from, { bigint: true }), from, to, fd }, copy);
  fs.closeSync(fd);
  expect([lost, fs.statSync(to).mode & 0o777]).toEqual([[expect.stringMatching(/ACL.*group/)], 0o644]);
});

function inChild(cwd, code) {
  const library = JSON.stringify(`${ROOT}/dist/node/index.js`);
  return attempt(process.execPath, ["--input-type=module", "-e", `import * as R from ${library}; ${code}`], { cwd });
}

test.each([
  'await R.update("a.tar", { add: { b: () => process.exit(3) } })',
  'await R.append("a.tar", "large", { onProgress: () => fs.statSync("a.tar").size > 1e5 && process.exit(3) })',
])("an exit leaves the old archive and nothing else: %s", (code) => {
  const cwd = scratch({ "a.tar": TAR, large: noise(4e6) });
  expect(inChild(cwd, `import fs from "node:fs"; ${code}`).status).toBe(3);
  expect([fs.readdirSync(cwd), fs.readFileSync(`${cwd}/a.tar`).equals(TAR)]).toEqual([["a.tar", "large"], true]);
});

test("the lock of a killed process is taken over, but not that of a live one or of another machine", async () => {
  const cwd = scratch({ "a.tar": TAR });
  const [file, lock] = [`${cwd}/a.tar`, `${cwd}/a.tar.raft-lock`];
  inChild(cwd, 'await R.update("a.tar", { add: { b: () => process.kill(process.pid, "SIGKILL") } })');
  const stale = fs.readFileSync(lock, "utf8");
  for (const owner of [stale.replace(/^\d+/, process.pid), stale.replace(" ", " elsewhere")]) {
    fs.writeFileSync(lock, owner);
    expect((await failureOf(update(file, {}))).message).toMatch(/being appended to or updated/);
  }
  fs.writeFileSync(lock, stale);
  await update(file, { add: { b: "two" } });
  expect([await texts(file), fs.existsSync(lock)]).toEqual([{ a: "one", b: "two" }, false]);
});
