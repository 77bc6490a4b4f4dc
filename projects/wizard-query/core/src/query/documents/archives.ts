import { WizardQueryError, withDetails, withUrl } from '../../error';
import { memberUrl } from '../../formats/archive/read-archive';
import { Zip } from '../../formats/archive/zip';
import { IN_ARCHIVE } from '../../formats/signs';
import type { Fetched } from '../../net/fetcher';
import type { Wanted } from '../../net/wanted';
import { Recent } from '../../recent';
import { suggest } from '../../suggest';
import type { Settings } from '../spec/settings';
import type { CacheRun } from './cache/cache-run';

const IN_URL = /^([^?]*)!\/([^?]*)(.*)$/;
const NAMES_SHOWN = 12;
// A table without records has one line, which would pass for text.
const LONE_HEADER = /^\s*"?\w+"?(?:,"?\w+"?)+\s*$/;

type Fetch = (request: Wanted) => Promise<Fetched>;

/** Or why what stands before `!/` is none. */
type Archive = { zip: Zip; answer: Fetched } | WizardQueryError | undefined;

/** Answers for the files inside a run's archives, such as `gtfs.zip!/stops.txt`. */
export class Archives {
  private readonly known: Recent<Promise<Archive>>;

  constructor(
    private readonly settings: Settings,
    private readonly cache: CacheRun | undefined,
  ) {
    this.known = new Recent(settings.limits.cache, 2);
  }

  async fetch(request: Wanted, fetch: Fetch): Promise<Fetched> {
    const [, path = '', inner, search] = IN_URL.exec(request.url) ?? [];
    const isNamed = /\.(?:zip|kmz|jar|xlsx)$/i.test(path);
    // No file's name ends like that, and a POST is not sent on a guess.
    if (/(?:^|[/!])$/.test(path) || (request.post && !isNamed)) return fetch(request);
    const written = request.written?.replace(IN_URL, '$1$3');
    const archive = await this.open(
      {
        ...request,
        url: path + search,
        written,
        accept: undefined,
        inPieces: undefined,
        isOtherThanJson: true,
      },
      fetch,
    );
    if (archive && !(archive instanceof WizardQueryError)) return this.member(archive, inner);
    if (archive?.code === 'parse' || (archive && request.post)) throw archive;
    // Some servers answer such a URL themselves.
    return fetch(request).catch((error: unknown) => {
      if (!(error instanceof WizardQueryError)) throw error;
      if (archive && (isNamed || archive.code === 'limit')) throw archive;
      throw archive
        ? error
        : withDetails(error, {}, `${error.message} What stands before "!/" is no zip file.`);
    });
  }

  private open(request: Wanted, fetch: Fetch): Promise<Archive> {
    const keyOf = (url: string): string => `${url} ${request.post?.body ?? ''}`;
    const known = this.known.get(keyOf(request.url));
    if (known) return known;
    const opening = this.fetch(request, fetch)
      .then(async (answer): Promise<Archive> => {
        const { body, url } = answer;
        if (typeof body === 'string' || body[0] !== 0x50 || body[1] !== 0x4b || body[2] > 5)
          return undefined;
        const { limits } = this.settings;
        let zip: Zip;
        try {
          zip = new Zip(body, limits.bytes);
        } catch (error) {
          failAt(url, error);
        }
        // So that a cache knows it for a document that could be read.
        await this.cache?.read(request, answer, { format: 'zip', limits });
        for (const each of new Set([request.url, url]))
          this.known.set(keyOf(each), opening, body.length);
        return { zip, answer };
      })
      .catch((error: unknown) => {
        if (error instanceof WizardQueryError) return error;
        throw error;
      });
    this.known.set(keyOf(request.url), opening, 1);
    return opening;
  }

  private async member(
    { zip, answer }: { zip: Zip; answer: Fetched },
    written: string,
  ): Promise<Fetched> {
    const name = written
      .replace(/(?:%[\da-f]{2})+/gi, (run) =>
        new TextDecoder().decode(
          Uint8Array.from(run.slice(1).split('%'), (code) => parseInt(code, 16)),
        ),
      )
      .normalize();
    const [member, url] = [zip.members.get(name), memberUrl(answer.url, name)];
    if (!member) {
      const names = [...zip.members.keys()];
      const inFolder = names.find((other) => other.endsWith(`/${name}`));
      const hint = inFolder ? ` Did you mean "${inFolder}"?` : suggest(name, names);
      throw new WizardQueryError(
        'not-found',
        `${answer.url} has no file "${name}".${hint} Files there: ${names.slice(0, NAMES_SHOWN).join(', ')}${names.length > NAMES_SHOWN ? ', …' : '.'}`,
        { url },
      );
    }
    const body = await zip.unpack(member).catch((error: unknown) => failAt(url, error));
    const isHeader =
      body.length < 2000 &&
      /\.txt$/i.test(name) &&
      LONE_HEADER.test(new TextDecoder().decode(body));
    return {
      ...answer,
      url,
      body,
      isMember: true,
      headers: { 'content-type': isHeader ? 'text/csv' : IN_ARCHIVE },
    };
  }
}

function failAt(url: string, error: unknown): never {
  throw error instanceof WizardQueryError ? withUrl(error, url) : error;
}
