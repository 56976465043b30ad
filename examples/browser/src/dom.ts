// Names and contents only ever become text nodes, never markup.

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Shows a dialog, and tells whether it was confirmed. */
export async function ask(id: string): Promise<boolean> {
  const dialog = byId<HTMLDialogElement>(id);
  dialog.returnValue = "";
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  return dialog.returnValue === "yes";
}

/** If `change` hides the control that has the focus, the list or else the first control gets it. */
export function keepingFocus(change: () => void): void {
  const focused = document.activeElement;
  change();
  if (focused && focused.getClientRects().length === 0) byId(byId("tool").hidden ? "open" : "entries").focus();
}
