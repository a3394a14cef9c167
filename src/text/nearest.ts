function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(above[j]! + 1, row[j - 1]! + 1, above[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    above = row;
  }
  return above[b.length]!;
}

/** The name that a mistyped one most likely meant. Case and punctuation do not count, and a part finds the whole. */
export function nearest(typed: string, names: readonly string[]): string | undefined {
  const plain = (name: string) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const wanted = plain(typed).slice(0, 64);
  const distance = (name: string) =>
    wanted.length > 2 && name.includes(wanted) ? 1 - wanted.length / name.length : editDistance(wanted, name);
  return names.map((name) => ({ name, far: distance(plain(name)) })).sort((a, b) => a.far - b.far)[0]?.name;
}
