import { RESCALED, STATE_SIZE, type Tree, unitsForStates } from "./tree.ts";

/** A context of one state that leads nowhere is kept up to this order. */
const DEEPEST_KEPT_LEAF = 9;

/** Cuts the tree back, a layer of leaves at a time, until a quarter of the memory is free. */
export function prune(tree: Tree, root: number, order: number): void {
  const { arena } = tree;
  do {
    pruneContext(tree, root, 0, order);
    arena.widenTextArea();
  } while (arena.usedBytes > 3 * (arena.size >>> 2));
}

/** Takes back the state that was just added to a context. */
export function dropLastState(tree: Tree, context: number): void {
  const count = tree.count(context) - 1;
  if (count === 1) tree.arena.freeToText(collapse(tree, context), 1);
  else keepStates(tree, context, count, false);
}

/** Counts an escape in a context that had no room for the symbol. */
export function ageAfterEscape(tree: Tree, context: number): void {
  const count = tree.count(context);
  if (count === 1) {
    const state = tree.onlyState(context);
    tree.setFrequency(state, (tree.frequency(state) + 1) >> 1);
    return;
  }
  tree.setTotal(context, tree.total(context) + 4);
  if (tree.total(context) > 124 + 4 * count) keepStates(tree, context, count, true);
}

/** Drops the states that point into the text, which is gone. Returns the context, or 0 if nothing is left of it. */
function pruneContext(tree: Tree, context: number, depth: number, order: number): number {
  const { arena } = tree;
  const count = tree.count(context);
  if (count === 1) {
    const state = tree.onlyState(context);
    if (pruneState(tree, state, depth, order) && (tree.successor(state) || depth <= DEEPEST_KEPT_LEAF)) return context;
    arena.freeToText(context, 1);
    return 0;
  }
  const units = unitsForStates(count);
  const list = arena.moveAwayFromText(tree.list(context), units);
  tree.setList(context, list);
  let kept = count;
  for (let state = list + (count - 1) * STATE_SIZE; state >= list; state -= STATE_SIZE) {
    if (!pruneState(tree, state, depth, order)) tree.swapStates(state, list + --kept * STATE_SIZE);
  }
  if (kept === count || depth === 0) return context;
  if (kept === 0) {
    arena.free(list, units);
    arena.freeToText(context, 1);
    return 0;
  }
  if (kept === 1) arena.free(collapse(tree, context), units);
  else keepStates(tree, context, kept, tree.total(context) > 16 * (kept - 1));
  return context;
}

/** Prunes what follows a state. False if that was no context. */
function pruneState(tree: Tree, state: number, depth: number, order: number): boolean {
  const successor = tree.successor(state);
  const isContext = successor >= tree.arena.unitsStart;
  tree.setSuccessor(state, isContext && depth < order ? pruneContext(tree, successor, depth + 1, order) : 0);
  return isContext;
}

function collapse(tree: Tree, context: number): number {
  return tree.collapse(context, (tree.frequency(tree.list(context)) + 11) >> 3);
}

/** Keeps the first `count` states. The frequencies of the others pass to the escape. */
function keepStates(tree: Tree, context: number, count: number, halve: boolean): void {
  tree.truncate(context, count);
  if (!halve) {
    tree.setFlags(context, tree.flags(context) & ~RESCALED);
    return;
  }
  let escapeFrequency = tree.total(context);
  let sum = 0;
  for (let state = tree.list(context), end = tree.listEnd(context); state < end; state += STATE_SIZE) {
    const halved = (tree.frequency(state) + 1) >> 1;
    escapeFrequency -= tree.frequency(state);
    tree.setFrequency(state, halved);
    sum += halved;
  }
  tree.setTotal(context, sum + ((escapeFrequency + 1) >> 1));
}
