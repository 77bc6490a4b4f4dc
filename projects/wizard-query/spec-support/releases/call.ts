/** A name, under which the result is recorded, and what gives the result. */
export type Call = [name: string, call: () => unknown];

/** The entries of a list that has several on a line, with ` ¦ ` between them. */
export function entries(list: TemplateStringsArray): string[] {
  return list.raw[0].trim().split(/\s*[¦\n]\s*/);
}

export function named(group: string, calls: Record<string, () => unknown>): Call[] {
  return Object.entries(calls).map(([name, call]) => [`${group} ${name}`, call]);
}
