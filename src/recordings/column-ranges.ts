// Writes columns the way that option `columns` takes them. The dialog uses it too.

/** [1, 2, 3, 6] becomes "2-4,7". */
export function rangesOf(columns: number[]): string {
  const ranges: [number, number][] = [];
  for (const column of columns) {
    const last = ranges.at(-1);
    if (last?.[1] === column) last[1]++;
    else ranges.push([column + 1, column + 1]);
  }
  return ranges.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(',');
}
