const identities = /* @__PURE__ */ new WeakMap<object, string>();
let known = 0;

/** A text that stands for this very object in a key. */
export function identityOf(value: object): string {
  if (!identities.has(value)) identities.set(value, `#${known++}`);
  return identities.get(value) ?? '';
}
