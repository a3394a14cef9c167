/** The share of the items that pass a test, from 0 to 1. */
export function share<T>(items: T[], test: (item: T, index: number) => unknown): number {
  return items.length > 0 ? items.filter(test).length / items.length : 0;
}

/** Whether more than half of the items pass a test. */
export const most = <T>(items: T[], test: (item: T, index: number) => unknown): boolean =>
  share(items, test) > 0.5;
