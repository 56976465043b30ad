import fs from "node:fs";

/** User or group names from /etc, the only lookup that Node allows. Without that file, none are known. */
export class NameTable {
  readonly #names = new Map<number, string>();
  readonly #ids = new Map<string, number>();

  constructor(file: "/etc/passwd" | "/etc/group") {
    let text = "";
    try {
      text = fs.readFileSync(file, "utf8");
    } catch {}
    for (const [, name, id] of text.matchAll(/^([^#:\n][^:\n]*):[^:\n]*:(\d+):/gm)) {
      if (!this.#names.has(+id)) this.#names.set(+id, name);
      this.#ids.set(name, +id);
    }
  }

  nameOf(id: number | undefined): string | undefined {
    return id === undefined ? undefined : this.#names.get(id);
  }

  idOf(name: string | undefined): number | undefined {
    return name === undefined ? undefined : this.#ids.get(name);
  }
}

export interface Owners {
  users: NameTable;
  groups: NameTable;
}

export function loadOwners(): Owners {
  return { users: new NameTable("/etc/passwd"), groups: new NameTable("/etc/group") };
}
