import { urlInHeader } from './header-urls';

const LINK = /<([^<>]*)>((?:[^,"<]|"(?:[^"\\]|\\.)*")*)/g;
const PARAMETER = /;\s*([\w*-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;\s]*))/g;

/** The targets of an RFC 8288 `Link` header that have a relation to the document at `url`. */
export function linksInHeader(header: string, relation: string, url: string): string[] {
  return Array.from(header.matchAll(LINK)).flatMap(([, target, rest]) => {
    const parameters = Array.from(rest.matchAll(PARAMETER));
    const [rel, anchor] = ['rel', 'anchor'].map((wanted) =>
      parameters
        .find(([, name]) => name.toLowerCase() === wanted)
        ?.slice(2)
        .join(''),
    );
    // An anchor makes it a link of something else.
    const isOwn = anchor === undefined || urlInHeader(anchor, url) === url;
    return isOwn && rel?.toLowerCase().split(/\s+/).includes(relation.toLowerCase())
      ? [urlInHeader(target, url) ?? target]
      : [];
  });
}
