// Access control lists, between an archive's text and the extended attributes in which Linux keeps them.
import type { Acl, Entry } from "@raft-archive/core";
import type { Owners } from "@raft-archive/disk/internal";
import { viewOf } from "@raft-archive/kit";

export const ACL_ATTRIBUTES = { access: "system.posix_acl_access", default: "system.posix_acl_default" } as const;

const KINDS = ["access", "default"] as const;
const VERSION = 2;
const [HEAD_SIZE, RULE_SIZE] = [4, 8];
const NO_ID = 0xffffffff;
/** By the bit that marks them. The second user and the second group are named ones. */
const CLASSES = ["user", "user", "group", "group", "mask", "other"];
const MASK = CLASSES.indexOf("mask");

interface Rule {
  place: number;
  rights: number;
  id: number;
}

/** Moves the lists out of the extended attributes. Without `owners` they have only ids. */
export function withAclAsText(entry: Entry, owners: Owners | undefined): Entry {
  const xattrs = new Map(entry.xattrs);
  const acl: Acl = { ...entry.acl };
  for (const kind of KINDS) {
    const bytes = xattrs.get(ACL_ATTRIBUTES[kind]);
    if (bytes && xattrs.delete(ACL_ATTRIBUTES[kind]))
      acl[kind] = decode(bytes)
        .map((rule) => spell(rule, owners))
        .join();
  }
  return xattrs.size === (entry.xattrs?.size ?? 0) ? entry : { ...entry, xattrs, acl };
}

/** The reverse. A list that names someone unknown stays as it is, and so is reported as not restored. */
export function withAclAsAttributes(entry: Entry, owners: Owners | undefined): Entry {
  if (!entry.acl) return entry;
  const xattrs = new Map(entry.xattrs);
  const acl: Acl = { ...entry.acl };
  let { mode } = entry;
  for (const kind of KINDS) {
    const rules = acl[kind]?.split(",").map((text) => parse(text, owners));
    if (!rules?.every((rule) => rule !== undefined)) continue;
    xattrs.set(ACL_ATTRIBUTES[kind], encode(rules));
    acl[kind] = undefined;
    // The mode is set last, and its bits for the group then become the mask.
    const mask = rules.find(({ place }) => place === MASK);
    if (kind === "access" && mask && mode !== undefined) mode = (mode & ~0o070) | (mask.rights << 3);
  }
  return { ...entry, mode, xattrs, acl: Object.values(acl).some(Boolean) ? acl : undefined };
}

function decode(bytes: Uint8Array): Rule[] {
  const view = viewOf(bytes);
  const rules: Rule[] = [];
  for (let at = HEAD_SIZE; at + RULE_SIZE <= bytes.length; at += RULE_SIZE) {
    rules.push({
      place: Math.log2(view.getUint16(at, true)),
      rights: view.getUint16(at + 2, true),
      id: view.getUint32(at + 4, true),
    });
  }
  return rules;
}

function encode(rules: readonly Rule[]): Uint8Array {
  const bytes = new Uint8Array(HEAD_SIZE + RULE_SIZE * rules.length);
  const view = viewOf(bytes);
  view.setUint32(0, VERSION, true);
  for (const [i, { place, rights, id }] of rules.toSorted((a, b) => a.place - b.place || a.id - b.id).entries()) {
    view.setUint16(HEAD_SIZE + i * RULE_SIZE, 1 << place, true);
    view.setUint16(HEAD_SIZE + i * RULE_SIZE + 2, rights, true);
    view.setUint32(HEAD_SIZE + i * RULE_SIZE + 4, id, true);
  }
  return bytes;
}

const tableOf = (owners: Owners | undefined, kind: string): Owners["users"] | undefined =>
  kind === "user" ? owners?.users : owners?.groups;

function spell({ place, rights, id }: Rule, owners: Owners | undefined): string {
  const kind = CLASSES[place];
  const letters = [..."rwx"].map((letter, i) => (rights & (4 >> i) ? letter : "-")).join("");
  if (id === NO_ID) return `${kind}::${letters}`;
  const name = tableOf(owners, kind)?.nameOf(id);
  return name ? `${kind}:${name}:${letters}:${id}` : `${kind}:${id}:${letters}`;
}

function parse(text: string, owners: Owners | undefined): Rule | undefined {
  const [, initial, who, letters, statedId] = /^([ugmo])\w*:(?:([^:]*):)?([-rwx]{1,3})(?::(\d+))?$/.exec(text) ?? [];
  if (!initial) return undefined;
  const place = CLASSES.findIndex((kind) => kind.startsWith(initial));
  const rights = [..."rwx"].reduce((bits, letter) => (bits << 1) | Number(letters.includes(letter)), 0);
  if (!who) return { place, rights, id: NO_ID };
  const id = Number(tableOf(owners, CLASSES[place])?.idOf(who) ?? statedId ?? who);
  return place < MASK && Number.isInteger(id) && id >= 0 && id < NO_ID ? { place: place + 1, rights, id } : undefined;
}
