import type { ElementRef } from '@angular/core';

/** Moves the focus around a ring of elements for two arrow keys, Home and End. Gives where it went. */
export function moveFocus(
  event: KeyboardEvent,
  ring: readonly ElementRef<HTMLElement>[],
  [back, forward]: [string, string],
): HTMLElement | undefined {
  const from = ring.findIndex(({ nativeElement }) => nativeElement === event.target);
  const to = new Map([
    [back, from - 1],
    [forward, (from + 1) % ring.length],
    ['Home', 0],
    ['End', -1],
  ]).get(event.key);
  const element = to === undefined ? undefined : ring.at(to)?.nativeElement;
  if (element) event.preventDefault();
  element?.focus();
  return element;
}
