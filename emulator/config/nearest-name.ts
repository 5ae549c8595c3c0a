/** The name that `written` is most likely a misspelling of, if any is close. Case does not count. */
export function nearestName(written: string, names: readonly string[]): string | undefined {
  let nearest: string | undefined;
  let limit = Math.max(1, Math.floor(written.length / 3));
  for (const name of names) {
    if (Math.abs(name.length - written.length) > limit) continue;
    const distance = editDistance(written.toLowerCase(), name.toLowerCase());
    if (distance <= limit) [nearest, limit] = [name, distance - 1];
  }
  return nearest;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let line = 0; line < a.length; line++) {
    const next = [line + 1];
    for (let column = 0; column < b.length; column++) {
      next.push(Math.min(next[column] + 1, row[column + 1] + 1, row[column] + +(a[line] !== b[column])));
    }
    row = next;
  }
  return row[b.length];
}
