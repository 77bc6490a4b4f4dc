import { WizardQueryError } from '../../../error';
import { isList, isObject, ownValue } from '../../../objects';
import { parsePointer } from '../../../path/pointer/pointer';
import { Scanner } from '../../../path/scanner';
import { childOf, lineageOf, type Place } from '../../../place';
import { tryUrl } from '../../../try-url';
import { rootOf } from '../root-place';
import { toTarget, type Target } from '../target';

// The base of `data` without a URL, so that its own references resolve.
export const NO_BASE = 'about:data';
// Their values are any data, in which `$ref` may be an ordinary key.
const DATA_KEYWORDS = ['example', 'const', 'enum'];
// Their keys are names that an author chose, and no keywords.
const NAME_MAPS =
  /^(?:(?:patternP|p)roperties|definitions|\$defs|dependen(?:cies|tSchemas)|schemas|responses|parameters|headers|examples|requestBodies|links|callbacks|webhooks|pathItems|securitySchemes|messages|channels)$/;

/** How to get at further documents. `attempt` gives `undefined` for a failure that is skipped. */
export interface Access {
  open(target: Target): Promise<Place>;
  attempt<T>(
    from: string | undefined,
    position: number,
    work: () => Promise<T>,
  ): Promise<T | undefined>;
}

export function refOf(value: unknown): string | undefined {
  const ref = ownValue(value, '$ref');
  return typeof ref === 'string' ? ref : undefined;
}

export function childrenOf(place: Place): [string | number, Place][] {
  const { value } = place;
  if (isList(value)) return value.map((item, i) => [i, childOf(place, i, item)]);
  return isObject(value)
    ? Object.entries(value).map(([key, child]) => [key, childOf(place, key, child)])
    : [];
}

/** Finds what each reference points at, through any number of files. */
export class References {
  /** For each object with a `$ref`: its absolute form unless it is mere data, and its target unless that failed. */
  readonly absolute = new Map<unknown, string>();
  readonly targets = new Map<unknown, Place>();
  /** For each document's tree: its resources and anchors, by URL. */
  private readonly named = new Map<unknown, Map<string, Place>>();
  private readonly documents = new Map<string, Promise<Place>>();
  private readonly scanned = new Set<unknown>();
  private position = 0;

  constructor(private readonly access: Access) {}

  /** Resolves the references below a place, and those below their targets. */
  async resolveBelow(place: Place): Promise<void> {
    this.index(place);
    await Promise.all(
      this.referencesIn(place).map(async (ref) => {
        const target = await this.access.attempt(
          rootOf(ref).url || undefined,
          this.position++,
          () =>
            this.find(ref, []).catch((error: unknown) => {
              if (!leadsNowhere(error) || !isInData(ref)) throw error;
              this.absolute.delete(ref.value);
              return undefined;
            }),
        );
        if (!target) return;
        this.targets.set(ref.value, target);
        await this.resolveBelow(target);
      }),
    );
  }

  private referencesIn(place: Place, found: Place[] = []): Place[] {
    const { value } = place;
    if (typeof value !== 'object' || this.scanned.has(value)) return found;
    this.scanned.add(value);
    if (refOf(value) !== undefined) found.push(place);
    for (const [, child] of childrenOf(place)) this.referencesIn(child, found);
    return found;
  }

  private index(place: Place): void {
    const root = rootOf(place);
    if (this.named.has(root.value)) return;
    const names = new Map<string, Place>([[root.base || NO_BASE, root]]);
    this.named.set(root.value, names);
    const visit = (at: Place, outerBase: string): void => {
      const [id, anchor, ref] = ['$id', '$anchor', '$ref'].map((key) => ownValue(at.value, key));
      const url =
        typeof id === 'string' ? tryUrl(id, outerBase)?.href.replace(/#$/, '') : undefined;
      const base = url?.split('#')[0] ?? outerBase;
      if (url && !names.has(url)) names.set(url, at);
      if (typeof anchor === 'string') names.set(`${base}#${anchor}`, at);
      if (typeof ref === 'string') this.absolute.set(at.value, tryUrl(ref, base)?.href ?? ref);
      for (const [, child] of childrenOf(at))
        if (typeof child.value === 'object') visit(child, base);
    };
    visit(root, root.base || NO_BASE);
  }

  /** `passed` are the references that a pointer is on its way through. */
  private async find(ref: Place, passed: unknown[]): Promise<Place> {
    const written = this.absolute.get(ref.value) ?? refOf(ref.value) ?? '';
    const { url, pointer, anchor } = toTarget(written, undefined);
    const resource = await this.resourceAt(url, ref);
    let place: Place | undefined = resource;
    if (anchor) {
      const id = ownValue(resource.value, '$id');
      const bases = [
        url,
        rootOf(resource).base,
        typeof id === 'string' ? tryUrl(id, url)?.href.split('#')[0] : url,
      ];
      place = bases
        .map((base) => this.named.get(rootOf(resource).value)?.get(`${base ?? url}#${anchor}`))
        .find(Boolean);
    }
    for (const key of pointer ? parsePointer(new Scanner(pointer)) : []) {
      const through = [...passed, ref.value];
      while (
        place &&
        refOf(place.value) !== undefined &&
        ownValue(place.value, key) === undefined
      ) {
        const next: Place = place;
        place = through.includes(next.value) ? undefined : await this.find(next, through);
        through.push(next.value);
      }
      place = place && childAt(place, key);
    }
    if (place) return place;
    throw new WizardQueryError(
      'not-found',
      `The $ref "${refOf(ref.value) ?? ''}" points at nothing in ${rootOf(resource).url || 'the data'}.`,
      { url },
    );
  }

  /** An `$id` is looked for in the reference's own document, and in the first, before anything is fetched. */
  private async resourceAt(url: string, ref: Place): Promise<Place> {
    const { value, url: linkedFrom, isPrivate } = rootOf(ref);
    const [first] = this.named.values();
    const known = this.named.get(value)?.get(url) ?? first.get(url);
    if (known) return known;
    const opening =
      this.documents.get(url) ??
      this.access.open({ url, linkedFrom, isPrivate, via: { link: ref, in: '' } });
    this.documents.set(url, opening);
    const document = await opening;
    this.index(document);
    return document;
  }
}

function childAt(place: Place, key: string): Place | undefined {
  const { value } = place;
  const child = isList(value) && /^\d+$/.test(key) ? value[Number(key)] : ownValue(value, key);
  return child === undefined ? child : childOf(place, isList(value) ? Number(key) : key, child);
}

function isInData(ref: Place): boolean {
  let isName = false;
  // The value of `enum` is a list, so a `$ref` in its place is a reference.
  return lineageOf(ref.key === 'enum' ? (ref.parent ?? ref) : ref).some(({ key }) => {
    const keyword = typeof key === 'string' && !isName ? key : '';
    isName = NAME_MAPS.test(keyword);
    return DATA_KEYWORDS.includes(keyword);
  });
}

/** As opposed to a server that is down for now, or a bound of the run. */
function leadsNowhere(error: unknown): boolean {
  if (!(error instanceof WizardQueryError)) return false;
  const { code, status = 0 } = error;
  return code !== 'limit' && code !== 'timeout' && status < 500 && status !== 429;
}
