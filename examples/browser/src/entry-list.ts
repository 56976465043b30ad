import { element } from "./dom.ts";
import type { Row } from "./jobs.ts";
import { lastPartOf, readableSize, visible } from "./words.ts";

const ROWS_IN_BLOCK = 100;
const USUAL_ROW_HEIGHT = 28;

/** A list of any length. It is cut into blocks, and only those near the view hold rows, which may wrap freely. */
export class EntryList {
  /** The rows that match the filter. */
  shown: Row[] = [];
  chosen?: Row;

  readonly #root: HTMLElement;
  readonly #observer: IntersectionObserver;
  readonly #onChoose: (row: Row) => void;
  #terms: string[] = [];

  constructor(root: HTMLElement, onChoose: (row: Row) => void) {
    this.#root = root;
    this.#onChoose = onChoose;
    const update = ({ target, isIntersecting, boundingClientRect }: IntersectionObserverEntry): void => {
      if (isIntersecting) this.#fill(target as HTMLElement);
      else if (target.firstChild) empty(target as HTMLElement, boundingClientRect.height);
    };
    this.#observer = new IntersectionObserver((changes) => changes.forEach(update), { root, rootMargin: "100% 0px" });
    root.onkeydown = (event) => this.#step(event);
  }

  /** Shows those of `rows` whose path has every word of `filter`. */
  show(rows: readonly Row[], filter: string): void {
    this.#terms = folded(filter).split(/\s+/).filter(Boolean);
    this.shown = [];
    this.#observer.disconnect();
    this.#root.replaceChildren();
    this.#root.scrollTop = 0;
    this.add(rows);
  }

  add(rows: readonly Row[]): void {
    const first = Math.floor(this.shown.length / ROWS_IN_BLOCK);
    for (const row of rows) {
      const path = this.#terms.length > 0 ? folded(row.path) : "";
      if (this.#terms.every((term) => path.includes(term))) this.shown.push(row);
    }
    for (let start = first * ROWS_IN_BLOCK; start < this.shown.length; start += ROWS_IN_BLOCK) {
      const block = (this.#root.children[start / ROWS_IN_BLOCK] as HTMLElement | undefined) ?? this.#newBlock(start);
      if (start === 0 || block.firstChild) this.#fill(block);
      else empty(block, Math.min(this.shown.length - start, ROWS_IN_BLOCK) * USUAL_ROW_HEIGHT);
    }
  }

  mark(row: Row | undefined, button?: HTMLElement): void {
    this.chosen = row;
    this.#root.querySelector("[aria-current]")?.removeAttribute("aria-current");
    button?.setAttribute("aria-current", "true");
  }

  #newBlock(start: number): HTMLElement {
    const block = this.#root.appendChild(element("ul", {}));
    block.dataset.start = String(start);
    this.#observer.observe(block);
    return block;
  }

  #fill(block: HTMLElement): void {
    const start = Number(block.dataset.start);
    const missing = this.shown.slice(start + block.childElementCount, start + ROWS_IN_BLOCK);
    block.append(...missing.map((row) => element("li", {}, this.#buttonOf(row))));
    block.style.height = "";
  }

  #buttonOf(row: Row): HTMLElement {
    const { path, type, size, linkTarget } = row;
    const name = type === "directory" ? "" : lastPartOf(path);
    const folder = type === "directory" ? `${path}/` : path.slice(0, path.length - name.length);
    const label = element("span", {}, element("i", {}, visible(folder)), visible(name));
    if (linkTarget !== undefined) label.append(element("i", {}, ` → ${visible(linkTarget)}`));
    const detail = element("small", {}, size === undefined ? "" : readableSize(size));
    const button = element(
      "button",
      { type: "button", disabled: type !== "file" && type !== "hardlink" },
      label,
      detail,
    );
    if (row === this.chosen) button.setAttribute("aria-current", "true");
    button.onclick = () => {
      this.mark(row, button);
      this.#onChoose(row);
    };
    return button;
  }

  #step(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    const buttons = [...this.#root.querySelectorAll<HTMLElement>("button:enabled")];
    const next = buttons[buttons.indexOf(event.target as HTMLElement) + step];
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.click();
  }
}

function empty(block: HTMLElement, height: number): void {
  block.style.height = `${height}px`;
  block.replaceChildren();
}

/** Names from macOS spell an accent as a character of its own. */
function folded(text: string): string {
  return text.normalize().toLowerCase();
}
