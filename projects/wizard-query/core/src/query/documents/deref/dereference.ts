import { limitError, type Limits } from '../../../limits';
import { withoutSecrets } from '../../../net/secrets';
import { isList, isObject, setOwn, type JsonObject } from '../../../objects';
import { childOf, type Place } from '../../../place';
import { circlesFrom } from './circles';
import { NO_BASE, References, childrenOf, refOf, type Access } from './references';

// What a node costs in `limits.growth`, besides its text.
const NODE_SIZE = 4;
// Shared parts take no memory, but a path still walks each of them. So for each such piece of the
// input, the result may be as large as `limits.growth` when it is written out.
const PIECE_OF_INPUT = 10_000;

type Children = (readonly [string | number, Place])[];

const isNode = (value: unknown): value is object => typeof value === 'object' && value !== null;
const costOf = (value: unknown): number =>
  NODE_SIZE + (typeof value === 'string' ? value.length : 0);

/** Copies a tree with its references replaced. Each part keeps its place, and so its own base for links. */
class Expansion {
  protected readonly open = new Set<unknown>();

  constructor(
    protected readonly references: References,
    protected readonly limits: Required<Limits>,
  ) {}

  expand(place: Place): Place {
    const { value } = place;
    if (!isNode(value)) return place;
    if (this.open.size >= this.limits.depth) throw limitError('depth', this.limits.depth);
    const wasOpen = this.open.has(value);
    this.open.add(value);
    const children = childrenOf(place).map(([key, child]) => [key, this.expand(child)] as const);
    const expanded =
      refOf(value) === undefined ? rebuilt(place, children) : this.replace(place, children);
    if (!wasOpen) this.open.delete(value);
    return expanded;
  }

  /** What takes the place of a reference; `undefined` if it stays. */
  protected follow(_ref: Place, target: Place): Place | undefined {
    return this.open.has(target.value) ? undefined : this.expand(target);
  }

  private replace(ref: Place, children: Children): Place {
    const target = this.references.targets.get(ref.value);
    const inner = target && this.follow(ref, target);
    const beside = children.filter(([key]) => key !== '$ref');
    if (inner)
      return beside.length > 0 && isObject(inner.value)
        ? rebuilt(inner, [...childrenOf(inner), ...beside])
        : inner;
    const absolute = this.references.absolute.get(ref.value)?.replace(NO_BASE, '');
    if (absolute === undefined) return rebuilt(ref, children);
    return rebuilt(ref, [['$ref', childOf(ref, '$ref', withoutSecrets(absolute))], ...beside]);
  }
}

/** Expands each target at most twice: once for the references from outside its circle, and once for those within. */
class SharedExpansion extends Expansion {
  private readonly circles: Map<unknown, number>;
  private readonly fromOutside = new Map<unknown, Place>();
  private readonly fromWithin = new Map<unknown, Place>();
  /** The last reference that was followed is one within a circle. */
  private isWithin = false;

  constructor(start: Place, references: References, limits: Required<Limits>) {
    super(references, limits);
    this.circles = circlesFrom(start.value, (node) =>
      [...Object.values<unknown>(node as JsonObject), references.targets.get(node)?.value].filter(
        isNode,
      ),
    );
  }

  /** The size of all the files' parts that take part. */
  get inputSize(): number {
    let size = 0;
    for (const node of this.circles.keys())
      for (const child of Object.values(node as JsonObject)) size += costOf(child);
    return size;
  }

  protected override follow(ref: Place, target: Place): Place | undefined {
    const { value } = target;
    if (!isNode(value)) return target;
    const was = this.isWithin;
    const isWithin = this.circles.get(ref.value) === this.circles.get(value);
    if (isWithin && (was || this.open.has(value))) return undefined;
    const known = isWithin ? this.fromWithin : this.fromOutside;
    this.isWithin = isWithin;
    const expanded = known.get(value) ?? this.expand(target);
    this.isWithin = was;
    known.set(value, expanded);
    return expanded;
  }
}

function rebuilt(place: Place, children: Children): Place {
  if (isList(place.value)) {
    const parts = children.map(([, child]) => child);
    return { ...place, value: parts.map(({ value }) => value), parts };
  }
  const value: JsonObject = {};
  for (const [key, child] of children) setOwn(value, String(key), child.value);
  return { ...place, value, parts: Object.fromEntries(children) };
}

/** Whether a copy for each reference stays within the limits. It builds nothing, and stops as soon as it knows. */
function fitsAsCopies(start: unknown, { targets }: References, limits: Required<Limits>): boolean {
  const open = new Set<unknown>();
  let growth = 0;
  const fits = (value: unknown, isCopy: boolean): boolean => {
    if (isCopy && (growth += costOf(value)) > limits.growth) return false;
    if (!isNode(value)) return true;
    if (open.size >= limits.depth) return false;
    const wasOpen = open.has(value);
    open.add(value);
    const target = targets.get(value);
    const isWithin =
      Object.values(value).every((child) => fits(child, isCopy)) &&
      (!target || open.has(target.value) || fits(target.value, true));
    if (!wasOpen) open.delete(value);
    return isWithin;
  };
  return fits(start, false);
}

/** The size and depth that a value with shared parts has when it is written out. */
function measure(value: unknown, known = new Map<unknown, [number, number]>()): [number, number] {
  if (!isNode(value)) return [costOf(value), 0];
  let measures = known.get(value);
  if (!measures) {
    measures = [NODE_SIZE, 1];
    for (const child of Object.values(value)) {
      const [size, depth] = measure(child, known);
      measures = [measures[0] + size, Math.max(measures[1], depth + 1)];
    }
    known.set(value, measures);
  }
  return measures;
}

/** The value at a place, with each `$ref` replaced by what it points at. */
export async function dereference(
  place: Place,
  limits: Required<Limits>,
  access: Access,
): Promise<Place> {
  const references = new References(access);
  await references.resolveBelow(place);
  if (fitsAsCopies(place.value, references, limits))
    return new Expansion(references, limits).expand(place);
  const expansion = new SharedExpansion(place, references, limits);
  const expanded = expansion.expand(place);
  const [[size, depth], { inputSize }] = [measure(expanded.value), expansion];
  if (depth > limits.depth) throw limitError('depth', limits.depth);
  if (size - inputSize > limits.growth * Math.max(1, inputSize / PIECE_OF_INPUT))
    throw limitError('growth', limits.growth);
  return expanded;
}
