import type { Arena } from "./arena.ts";
import { damaged } from "./range-decoders.ts";

// A state: a symbol that has been seen in a context.
export const SYMBOL = 0;
export const FREQUENCY = 1;
const SUCCESSOR = 2;
export const STATE_SIZE = 6;

// A context. One with a single state holds that state in place of its total and its list.
const LAST_INDEX = 0;
const FLAGS = 1;
const TOTAL = 2;
const LIST = 4;
const SUFFIX = 8;
const ONLY_STATE = 2;

// A context's flags. A "high" symbol is 0x40 or more, which in text means a letter.
export const RESCALED = 0x04;
export const HAS_HIGH_SYMBOL = 0x08;
export const FOLLOWS_HIGH_SYMBOL = 0x10;

/** `HAS_HIGH_SYMBOL` or 0. */
export const highFlagOf = (symbol: number): number => (symbol >= 0x40 ? HAS_HIGH_SYMBOL : 0);

export const unitsForStates = (count: number): number => (count + 1) >> 1;

/** The tree of contexts. Contexts and states are addresses in the arena. */
export class Tree {
  readonly arena: Arena;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;

  constructor(arena: Arena) {
    this.arena = arena;
    this.#bytes = arena.bytes;
    this.#view = arena.view;
  }

  /** Forgets everything, and returns a root context in which all symbols are equally likely. */
  plant(): number {
    this.arena.clear();
    const root = this.arena.allocateContext();
    const list = this.arena.allocate(unitsForStates(256));
    this.initContext(root, 0, 0);
    this.setCount(root, 256);
    this.setTotal(root, 257);
    this.setList(root, list);
    for (let symbol = 0; symbol < 256; symbol++) this.setState(list + symbol * STATE_SIZE, symbol, 1, 0);
    return root;
  }

  symbol(state: number): number {
    return this.#bytes[state + SYMBOL];
  }

  frequency(state: number): number {
    return this.#bytes[state + FREQUENCY];
  }

  setFrequency(state: number, frequency: number): void {
    this.#bytes[state + FREQUENCY] = frequency;
  }

  /** The context that follows this state, or until that is built, the place in the text after the symbol. */
  successor(state: number): number {
    return this.#view.getUint32(state + SUCCESSOR, true);
  }

  setSuccessor(state: number, successor: number): void {
    this.#view.setUint32(state + SUCCESSOR, successor, true);
  }

  setState(state: number, symbol: number, frequency: number, successor: number): void {
    this.#bytes[state + SYMBOL] = symbol;
    this.setFrequency(state, frequency);
    this.setSuccessor(state, successor);
  }

  copyState(from: number, to: number): void {
    this.setState(to, this.symbol(from), this.frequency(from), this.successor(from));
  }

  swapStates(a: number, b: number): void {
    const symbol = this.symbol(a);
    const frequency = this.frequency(a);
    const successor = this.successor(a);
    this.copyState(b, a);
    this.setState(b, symbol, frequency, successor);
  }

  /** Starts a context of one state, which the caller fills in. */
  initContext(context: number, suffix: number, flags: number): void {
    this.setCount(context, 1);
    this.setFlags(context, flags);
    this.#view.setUint32(context + SUFFIX, suffix, true);
  }

  /** The same context without its oldest symbol; 0 for the root. */
  suffix(context: number): number {
    return this.#view.getUint32(context + SUFFIX, true);
  }

  count(context: number): number {
    return this.#bytes[context + LAST_INDEX] + 1;
  }

  setCount(context: number, count: number): void {
    this.#bytes[context + LAST_INDEX] = count - 1;
  }

  flags(context: number): number {
    return this.#bytes[context + FLAGS];
  }

  setFlags(context: number, flags: number): void {
    this.#bytes[context + FLAGS] = flags;
  }

  /** The frequencies of all states, and of the escape. */
  total(context: number): number {
    return this.#view.getUint16(context + TOTAL, true);
  }

  setTotal(context: number, total: number): void {
    this.#view.setUint16(context + TOTAL, total, true);
  }

  list(context: number): number {
    return this.#view.getUint32(context + LIST, true);
  }

  setList(context: number, list: number): void {
    this.#view.setUint32(context + LIST, list, true);
  }

  listEnd(context: number): number {
    return this.list(context) + this.count(context) * STATE_SIZE;
  }

  onlyState(context: number): number {
    return context + ONLY_STATE;
  }

  /** The state of a symbol that a longer context has, and this one therefore has too. */
  find(context: number, symbol: number): number {
    if (this.count(context) === 1) return this.onlyState(context);
    for (let state = this.list(context), end = this.listEnd(context); state < end; state += STATE_SIZE) {
      if (this.symbol(state) === symbol) return state;
    }
    throw damaged();
  }

  /** Raises a state's frequency in a context that has a list. */
  reward(context: number, state: number, amount: number): void {
    this.#bytes[state + FREQUENCY] += amount;
    this.setTotal(context, this.total(context) + amount);
  }

  /** Leaves a context with only the first state of its list. Returns the list, for the caller to free. */
  collapse(context: number, frequency: number): number {
    const list = this.list(context);
    const symbol = this.symbol(list);
    this.setCount(context, 1);
    this.setFlags(context, (this.flags(context) & FOLLOWS_HIGH_SYMBOL) | highFlagOf(symbol));
    this.setState(this.onlyState(context), symbol, frequency, this.successor(list));
    return list;
  }

  /** Drops the end of a list, of which two states or more remain. */
  truncate(context: number, count: number): void {
    const units = unitsForStates(this.count(context));
    this.setList(context, this.arena.shrink(this.list(context), units, unitsForStates(count)));
    this.setCount(context, count);
    let flags = this.flags(context) & ~HAS_HIGH_SYMBOL;
    for (let state = this.list(context), end = this.listEnd(context); state < end; state += STATE_SIZE) {
      flags |= highFlagOf(this.symbol(state));
    }
    this.setFlags(context, flags);
  }
}
