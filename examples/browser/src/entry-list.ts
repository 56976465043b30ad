import { byId, element } from "./dom.ts";
import type { Row } from "./jobs.ts";
import { matcherOf } from "./matching.ts";
import { lastPartOf, readableSize, visible } from "./words.ts";

const ROWS_IN_BLOCK = 100;
const USUAL_ROW_HEIGHT = 28;
const ROWS_IN_PAGE = 10;

/**
 * A list of any length. It is cut into blocks, and only those near the view hold rows, which may wrap freely.
 * As rows come and go, the list itself keeps the focus.
 */
export class EntryList {
  /** The rows that match the filter. */
  shown: Row[] = [];
  chosen?: Row;

  readonly #root: HTMLElement;
  readonly #observer: IntersectionObserver;
  readonly #onChoose: (row: Row) => void;
  #matches = matcherOf("");
  /** Where in `shown` the keys move from. It outlasts the choice. */
  #cursor = -1;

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
    this.#matches = matcherOf(filter);
    this.#cursor = -1;
    this.#root.removeAttribute("aria-activedescendant");
    this.shown = [];
    this.#observer.disconnect();
    this.#root.replaceChildren();
    this.#root.scrollTop = 0;
    this.add(rows);
  }

  add(rows: readonly Row[]): void {
    const first = Math.floor(this.shown.length / ROWS_IN_BLOCK);
    for (const row of rows) {
      if (!this.#matches(row.path)) continue;
      if (row === this.chosen) this.#cursor = this.shown.length;
      this.shown.push(row);
    }
    for (let start = first * ROWS_IN_BLOCK; start < this.shown.length; start += ROWS_IN_BLOCK) {
      const block = (this.#root.children[start / ROWS_IN_BLOCK] as HTMLElement | undefined) ?? this.#newBlock(start);
      if (start === 0 || block.firstChild) this.#fill(block);
      else empty(block, Math.min(this.shown.length - start, ROWS_IN_BLOCK) * USUAL_ROW_HEIGHT);
    }
  }

  unchoose(): void {
    this.chosen = undefined;
    this.#root.querySelector("[aria-selected=true]")?.setAttribute("aria-selected", "false");
  }

  #choose(index: number): void {
    this.unchoose();
    this.#cursor = index;
    this.chosen = this.shown[index];
    this.#fill(this.#root.children[Math.floor(index / ROWS_IN_BLOCK)] as HTMLElement);
    byId(idOf(index)).ariaSelected = "true";
    this.#root.setAttribute("aria-activedescendant", idOf(index));
    this.#root.focus();
    this.#onChoose(this.chosen);
    // Last, as the preview may take room from the list.
    byId(idOf(index)).scrollIntoView({ block: "nearest" });
  }

  #newBlock(start: number): HTMLElement {
    const block = this.#root.appendChild(element("ul", { role: "none" }));
    block.dataset.start = String(start);
    this.#observer.observe(block);
    return block;
  }

  #fill(block: HTMLElement): void {
    const start = Number(block.dataset.start);
    const end = Math.min(start + ROWS_IN_BLOCK, this.shown.length);
    for (let index = start + block.childElementCount; index < end; index++) {
      block.append(element("li", { role: "none" }, this.#buttonOf(index)));
    }
    block.style.height = "";
  }

  #buttonOf(index: number): HTMLElement {
    const row = this.shown[index];
    const { path, type, size, linkTarget } = row;
    const name = type === "directory" ? "" : lastPartOf(path);
    const folder = type === "directory" ? `${path}/` : path.slice(0, path.length - name.length);
    const label = element("span", {}, element("i", {}, visible(folder)), visible(name));
    if (linkTarget !== undefined) label.append(element("i", {}, ` → ${visible(linkTarget)}`));
    const detail = element("small", {}, size === undefined ? "" : readableSize(size));
    const button = element("button", { id: idOf(index), type: "button", role: "option", tabIndex: -1 }, label, detail);
    button.disabled = !hasContent(row);
    button.ariaSelected = String(row === this.chosen);
    button.onclick = () => this.#choose(index);
    return button;
  }

  #step(event: KeyboardEvent): void {
    const [at, last] = [this.#cursor, this.shown.length - 1];
    const moves: Record<string, [from: number, direction: number]> = {
      ArrowDown: [at + 1, 1],
      ArrowUp: [at - 1, -1],
      PageDown: [Math.min(at + ROWS_IN_PAGE, last), 1],
      PageUp: [Math.max(at - ROWS_IN_PAGE, 0), -1],
      Home: [0, 1],
      End: [last, -1],
      Enter: [Math.max(at, 0), 1],
      " ": [Math.max(at, 0), 1],
    };
    if (!moves[event.key] || event.altKey) return;
    const [from, direction] = moves[event.key];
    for (let index = from; this.shown[index]; index += direction) {
      if (!hasContent(this.shown[index])) continue;
      event.preventDefault();
      this.#choose(index);
      return;
    }
  }
}

const idOf = (index: number): string => `row-${index}`;
const hasContent = ({ type }: Row): boolean => type === "file" || type === "hardlink";

function empty(block: HTMLElement, height: number): void {
  block.style.height = `${height}px`;
  block.replaceChildren();
}
