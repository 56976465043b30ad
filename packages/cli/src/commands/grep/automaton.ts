// A RegExp backtracks, so ".*x" takes minutes over one line of minified code and "(a*)*b" never ends. This follows all
// ways through a pattern at once, and remembers each step that it has worked out, so most bytes cost one look in a table.
import { type Expression, type Side, WORD } from "./syntax.ts";

/** It takes a character, or checks a place, or does neither, and leads on to all of `next`. */
interface Node {
  id: number;
  takes?: (character: string) => boolean;
  holds?: (before: Side, after: Side) => boolean;
  next: Node[];
}

/** The nodes that the line so far has led to. */
interface State {
  nodes: Node[];
  before: Side;
  /** The steps for what is not ASCII. */
  steps: Map<number, number>;
}

const MOST_NODES = 1_000_000;
const MOST_STATES = 4096;
/** Of nodes in states, and of steps beside the table. */
const MOST_REMEMBERED = 2_000_000;

// A state is known by where its row of the table starts. No row starts at these two.
const UNKNOWN = 0;
const MATCHED = -1;
const ROW = 256;
const LINE_START = ROW;

const NEWLINE = 10;
// A byte that is not UTF-8 stands for this plus its value, as in names.
const RAW_BYTE = 0xdc00;
const IS_RAW = /^[\udc80-\udcff]$/u;
const IS_WORD = new RegExp(WORD, "u");
// The long s and the kelvin sign, which a RegExp would take for cases of ASCII letters.
const FOLDS_TO_ASCII = /[\u017f\u212a]/;

/** Finds the lines that match, in time that is linear in their length. A back-reference matches anything here. */
export class Automaton {
  readonly #ignoresCase: boolean;
  readonly #tests = new Map<string, Node["takes"]>();
  readonly #table = new Int32Array((MOST_STATES + 1) * ROW);
  readonly #rows = new Map<string, number>();
  readonly #start: Node;
  readonly #end: Node;
  #states: State[] = [];
  #nodes = 0;
  #remembered = 0;
  #row = LINE_START;

  constructor(expression: Expression, ignoresCase: boolean) {
    this.#ignoresCase = ignoresCase;
    this.#end = this.#node([]);
    this.#start = this.#build(expression, this.#end);
    this.#rowOf([], "edge");
  }

  /**
   * The position of the first byte that settles a match, which may be its line's end, or -1. In that case the next call
   * goes on in the same line. No character may lie across `to`.
   */
  scan(bytes: Uint8Array, from: number, to: number): number {
    const table = this.#table;
    let row = this.#row;
    for (let at = from; at < to; at++) {
      let next = table[row + bytes[at]];
      if (next === UNKNOWN) {
        const code = codeAt(bytes, at);
        next = this.#states[row / ROW - 1].steps.get(code) ?? this.#learn(row, code);
        at += lengthOf(code) - 1;
      }
      if (next === MATCHED) {
        this.#row = LINE_START;
        return at;
      }
      row = next;
    }
    this.#row = row;
    return -1;
  }

  /** Gives up the line that `scan` was in. */
  reset(): void {
    this.#row = LINE_START;
  }

  #learn(from: number, code: number): number {
    const state = this.#states[from / ROW - 1];
    if (this.#states.length === MOST_STATES || this.#remembered > MOST_REMEMBERED) {
      this.#forget();
      return this.#learn(this.#rowOf(state.nodes, state.before), code);
    }
    const row = this.#follow(state, code);
    if (code < 0x80) this.#table[from + code] = row;
    else state.steps.set(code, row);
    this.#remembered++;
    return row;
  }

  #follow({ nodes, before }: State, code: number): number {
    const character = String.fromCodePoint(code);
    const after = code === NEWLINE ? "edge" : IS_WORD.test(character) ? "word" : "other";
    // A match may begin anywhere.
    const reached = new Set([this.#start, ...nodes]);
    const moved = new Set<Node>();
    for (const node of reached) {
      if (node === this.#end) return MATCHED;
      if (node.takes?.(character)) moved.add(node.next[0]);
      if (!node.takes && node.holds?.(before, after) !== false) for (const next of node.next) reached.add(next);
    }
    return code === NEWLINE ? LINE_START : this.#rowOf([...moved], after);
  }

  #rowOf(nodes: Node[], before: Side): number {
    const key = `${before} ${Uint32Array.from(nodes, ({ id }) => id).sort()}`;
    const row = this.#rows.get(key) ?? this.#states.push({ nodes, before, steps: new Map() }) * ROW;
    this.#rows.set(key, row);
    this.#remembered += nodes.length;
    return row;
  }

  #forget(): void {
    this.#table.fill(UNKNOWN, 0, (this.#states.length + 1) * ROW);
    this.#rows.clear();
    this.#states = [];
    this.#remembered = 0;
    this.#rowOf([], "edge");
  }

  #node(next: Node[], takes?: Node["takes"], holds?: Node["holds"]): Node {
    if (this.#nodes === MOST_NODES) throw new SyntaxError("it is too large once its repeats are written out");
    return { id: this.#nodes++, next, takes, holds };
  }

  /** The node from which `expression` leads to `next`. */
  #build(expression: Expression, next: Node): Node {
    switch (expression.kind) {
      case "character":
        return this.#node([next], this.#testOf(expression));
      case "place":
        return this.#node([next], undefined, expression.holds);
      case "sequence":
        return this.#node([expression.parts.reduceRight((rest, part) => this.#build(part, rest), next)]);
      case "choice":
        return this.#node(expression.parts.map((part) => this.#build(part, next)));
      case "group":
        return this.#build(expression.part, next);
      case "reference":
        return this.#repeat({ kind: "character", source: "[^]" }, 0, Infinity, next);
      case "repeat":
        return this.#repeat(expression.part, expression.least, expression.most, next);
    }
  }

  #repeat(part: Expression, least: number, most: number, next: Node): Node {
    let node = this.#node([next]);
    if (most === Infinity) node.next.push(this.#build(part, node));
    else for (let count = least; count < most; count++) node = this.#node([this.#build(part, node), next]);
    for (let count = 0; count < least; count++) node = this.#build(part, node);
    return node;
  }

  #testOf({ source, text }: { source: string; text?: string }): Node["takes"] {
    if (!this.#tests.has(source)) {
      const [exact, anyCase] = [new RegExp(source, "u"), new RegExp(source, "iu")];
      const folds = this.#ignoresCase && !FOLDS_TO_ASCII.test(text ?? "");
      this.#tests.set(source, (character) => {
        if (IS_RAW.test(character)) return character === text;
        return (folds && !FOLDS_TO_ASCII.test(character) ? anyCase : exact).test(character);
      });
    }
    return this.#tests.get(source);
  }
}

function lengthOf(code: number): number {
  if (code < 0x80 || code >> 8 === RAW_BYTE >> 8) return 1;
  return code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

function codeAt(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return lead;
  const length = Math.clz32(~lead << 24);
  let code = lead & (0x7f >> length);
  for (let i = 1; i < length; i++) {
    if ((bytes[at + i] & 0xc0) !== 0x80) return RAW_BYTE + lead;
    code = (code << 6) | (bytes[at + i] & 0x3f);
  }
  const isSurrogate = code >= 0xd800 && code < 0xe000;
  return length > 1 && length === lengthOf(code) && !isSurrogate && code <= 0x10ffff ? code : RAW_BYTE + lead;
}
