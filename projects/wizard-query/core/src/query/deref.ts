import { WizardQueryError } from '../error';
import { limitError, type Limits } from '../limits';
import { withoutSecrets } from '../net/secrets';
import { isList, isObject, ownValue, setOwn, type JsonObject } from '../objects';
import { parsePointer } from '../path/pointer/pointer';
import { Scanner } from '../path/scanner';
import { childOf, type Place } from '../place';
import { tryUrl } from '../try-url';
import { rootOf } from './links';
import { toTarget, type Target } from './target';

// What a node costs in `limits.growth`, besides its text.
const NODE_SIZE = 4;
// The base of `data` without a URL, so that its own references resolve.
const NO_BASE = 'about:data';

/** How to get at further documents. `attempt` gives `undefined` for a failure that is skipped. */
interface Access {
  open(target: Target): Promise<Place>;
  attempt<T>(
    from: string | undefined,
    position: number,
    work: () => Promise<T>,
  ): Promise<T | undefined>;
}

function refOf(value: unknown): string | undefined {
  const ref = ownValue(value, '$ref');
  return typeof ref === 'string' ? ref : undefined;
}

function childrenOf(place: Place): [string | number, Place][] {
  const { value } = place;
  if (isList(value)) return value.map((item, i) => [i, childOf(place, i, item)]);
  return isObject(value)
    ? Object.entries(value).map(([key, child]) => [key, childOf(place, key, child)])
    : [];
}

/** Finds what each reference points at, through any number of files. */
class References {
  /** For each object with a `$ref`: its absolute form, and its target unless that failed. */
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
          () => this.find(ref, []),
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
    const written = this.absolute.get(ref.value) ?? '';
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

/** Copies a tree with its references replaced. Each part keeps its place, and so its own base for links. */
class Expansion {
  private readonly open = new Set<unknown>();
  private growth = 0;

  constructor(
    private readonly references: References,
    private readonly limits: Required<Limits>,
  ) {}

  expand(place: Place, isCopy: boolean): Place {
    const { value } = place;
    if (isCopy) this.growth += NODE_SIZE + (typeof value === 'string' ? value.length : 0);
    if (this.growth > this.limits.growth) throw limitError('growth', this.limits.growth);
    if (typeof value !== 'object' || value === null) return place;
    if (this.open.size >= this.limits.depth) throw limitError('depth', this.limits.depth);
    const wasOpen = this.open.has(value);
    this.open.add(value);
    const children = childrenOf(place).map(
      ([key, child]) => [key, this.expand(child, isCopy)] as const,
    );
    const expanded =
      refOf(value) === undefined ? rebuilt(place, children) : this.replace(place, children);
    if (!wasOpen) this.open.delete(value);
    return expanded;
  }

  private replace(ref: Place, children: (readonly [string | number, Place])[]): Place {
    const target = this.references.targets.get(ref.value);
    const beside = children.filter(([key]) => key !== '$ref');
    if (!target || this.open.has(target.value)) {
      const absolute = this.references.absolute.get(ref.value)?.replace(NO_BASE, '') ?? '';
      return rebuilt(ref, [['$ref', childOf(ref, '$ref', withoutSecrets(absolute))], ...beside]);
    }
    const inner = this.expand(target, true);
    return beside.length > 0 && isObject(inner.value)
      ? rebuilt(inner, [...childrenOf(inner), ...beside])
      : inner;
  }
}

function rebuilt(place: Place, children: (readonly [string | number, Place])[]): Place {
  if (isList(place.value)) {
    const parts = children.map(([, child]) => child);
    return { ...place, value: parts.map(({ value }) => value), parts };
  }
  const value: JsonObject = {};
  for (const [key, child] of children) setOwn(value, String(key), child.value);
  return { ...place, value, parts: Object.fromEntries(children) };
}

/** The value at a place, with each `$ref` replaced by what it points at. */
export async function dereference(
  place: Place,
  limits: Required<Limits>,
  access: Access,
): Promise<Place> {
  const references = new References(access);
  await references.resolveBelow(place);
  return new Expansion(references, limits).expand(place, false);
}
