/** As a ref, it acts when the element appears. The page moves no further than it must. */
export function bringIntoView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}
