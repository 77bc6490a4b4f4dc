export function tryUrl(text: string, base?: string): URL | undefined {
  try {
    return new URL(text, base);
  } catch {
    return undefined;
  }
}

/** A query string belongs to the archive, so a link between its files keeps it. */
export function inArchiveOf(member: string, url: string): string {
  const [, archive = '?', search = ''] = /^([^?]*?!\/)[^?]*(.*)/.exec(member) ?? [];
  return url.startsWith(archive) && !url.includes('?')
    ? url.replace(/#|$/, (end) => search + end)
    : url;
}
