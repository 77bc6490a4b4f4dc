import { isList, isObject } from '../../objects';
import { childOf, computedFrom, type Place } from '../../place';
import type { Islands, Recording } from '../markup/recording';
import { outlineOf, type Element } from './elements';

/** Goes between the values and places of a tree and the elements that they stand for. */
export class Locator {
  private readonly roots = new Map<Recording, Element>();
  private readonly childrenByName = new Map<Element, Map<string, Element[]>>();
  private byValue: Map<unknown, Element> | undefined;

  constructor(
    private readonly main: Recording | undefined,
    private readonly islands: Islands,
  ) {}

  islandAt({ parent, key }: Place): Recording | undefined {
    return key === undefined ? undefined : this.islands.get(parent?.value)?.get(key);
  }

  /** Only its place tells which element a plain text is. */
  elementAt(place: Place): Element | undefined {
    if (place.element) return place.element as Element;
    const { value, parent, key } = place;
    const recording = parent ? this.islandAt(place) : this.main;
    if (recording && recording.data === value) return this.rootOf(recording);
    if (isList(value)) return undefined;
    if (key === undefined) return this.elementOf(value);
    const named = typeof key === 'number' ? parent : place;
    const holder = typeof named?.key === 'string' && named.parent && this.elementAt(named.parent);
    const child = holder
      ? this.childrenOf(holder).get(named.key)?.[named === place ? 0 : Number(key)]
      : undefined;
    return child && child.value === value ? child : this.elementOf(value);
  }

  elementOf(value: unknown): Element | undefined {
    if (!isObject(value)) return undefined;
    if (!this.byValue) {
      this.byValue = new Map();
      const islands = [...this.islands.values()].flatMap((byKey) => [...byKey.values()]);
      for (const recording of this.main ? [this.main, ...islands] : islands)
        for (const element of this.rootOf(recording).outline.elements)
          if (typeof element.value === 'object') this.byValue.set(element.value, element);
    }
    return this.byValue.get(value);
  }

  /** Gives the places of the elements around `known`, which stands at `place`. */
  placesAround(known: Element, place: Place): (element: Element) => Place {
    const { recording } = known.outline;
    let top: Place | undefined = place;
    while (top && (top.parent ? this.islandAt(top) : this.main) !== recording) top = top.parent;
    const root = top && top.value === recording.data ? top : computedFrom(place, recording.data);
    const placeOf = (element: Element): Place => {
      const { parent, name, index, value } = element;
      if (!parent) return root;
      if (element.place && element.placeRoot === root) return element.place;
      const holder = placeOf(parent);
      element.placeRoot = root;
      return (element.place =
        index < 0
          ? { value, parent: holder, key: name, element }
          : {
              value,
              parent: childOf(holder, name, (parent.value as Record<string, unknown>)[name]),
              key: index,
              element,
            });
    };
    return placeOf;
  }

  private rootOf(recording: Recording): Element {
    const root = this.roots.get(recording) ?? outlineOf(recording).elements[0];
    this.roots.set(recording, root);
    return root;
  }

  private childrenOf(parent: Element): Map<string, Element[]> {
    let byName = this.childrenByName.get(parent);
    if (byName) return byName;
    this.childrenByName.set(parent, (byName = new Map<string, Element[]>()));
    for (const child of parent.children) {
      const namesakes = byName.get(child.name);
      if (namesakes) namesakes.push(child);
      else byName.set(child.name, [child]);
    }
    return byName;
  }
}
