/** Tests whether a path has every word of `filter`. The list and a download both go by it. */
export function matcherOf(filter: string): (path: string) => boolean {
  const words = folded(filter).split(/\s+/).filter(Boolean);
  if (words.length === 0) return () => true;
  return (path) => {
    const text = folded(path);
    return words.every((word) => text.includes(word));
  };
}

/** Names from macOS spell an accent as a character of its own. */
function folded(text: string): string {
  return text.normalize().toLowerCase();
}
