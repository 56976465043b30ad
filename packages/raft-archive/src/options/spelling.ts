/** The known word that `word` begins, or is a slip or two away from. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  return (
    known.find((one) => word.length > 1 && one.startsWith(word)) ??
    known.find((one) => distance(word, one) <= Math.min(2, word.length / 2))
  );
}

function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, i) => i);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}
