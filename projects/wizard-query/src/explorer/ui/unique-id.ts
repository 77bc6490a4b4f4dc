let issued = 0;

/** A prefix for element ids that no other part of the page uses. */
export function uniqueId(): string {
  return `wq-${issued++}-`;
}
