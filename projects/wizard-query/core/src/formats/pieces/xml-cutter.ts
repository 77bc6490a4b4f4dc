import { hasKey, ownValue, setOwn, toList } from '../../objects';
import { readXml } from '../markup/xml';
import { withMarkup } from '../order/document-markup';
import { describeRepair, type Reading, type Repair, type Tree } from '../reading';
import { Contradiction, READ_WHOLE, flat, type Cut, type Cutter, type Cutting } from './cutter';
import { WrappingCutter } from './wrapping-cutter';

const PROLOG =
  /^(?:\s|<\?[^]*?\?>|<!--[^]*?-->|<!DOCTYPE[^[>]*(?:\[[^]*?\]\s*)?>)*(?=<([^\s!?/>][^\s/>]*))/;
const REST_OF_TAG = /[^<>"']*(?:(?:"[^"]*"|'[^']*')[^<>"']*)*>/y;
// What the elements inside inherit.
const INHERITED = /\s(?:xmlns(?::[^\s=]+)?|xml:base)\s*=\s*(?:"[^"]*"|'[^']*')/g;
const UNDECLARED = 'XML: the prefix of';

const nameIn = (tag: string): string => /[^\s<>/]+/.exec(tag)?.[0] ?? '';

function hasAttribute(tag: string, key: string): boolean {
  const name = key.replace(/^@/, '');
  return (
    tag.includes(name) &&
    tag.split(/\s*=\s*(?:"[^"]*"|'[^']*')/).some((part) => part.split(/\s/).at(-1) === name)
  );
}

function countIn(holder: unknown, [key, ...below]: readonly string[]): number {
  const found = toList(ownValue(holder, key));
  return below.length > 0
    ? found.reduce<number>((sum, each) => sum + countIn(each, below), 0)
    : found.length;
}

export function openXml(head: string, reading: Reading, { keys }: Cutting): Cutter | undefined {
  const [prolog, root] = PROLOG.exec(head) ?? [];
  // Only the whole file can bound what entities add to it.
  if (prolog === undefined || !root || prolog.includes('<!ENTITY')) return undefined;
  const namesRoot = keys[0] === root;
  const below = keys.slice(Number(namesRoot));
  return below.length > 0 ? new XmlCutter(below, namesRoot, reading) : undefined;
}

/** A piece, and what reading it met. */
interface Read {
  readonly tree: Tree;
  readonly count: number;
  readonly warnings: ReadonlySet<string>;
  readonly repairs: readonly Repair[];
}

/** Cuts between elements that are no deeper than the items. Each piece has the elements around it again. */
class XmlCutter extends WrappingCutter {
  readonly normalizes = true;
  /** The start tags that are open where the last cut ended. */
  private open: string[] = [];
  private readonly repairs = new Map<string, Repair>();
  private count = 0;
  private hasGuessedWrong = false;
  private undeclared: string | undefined;

  constructor(
    private readonly keys: readonly string[],
    private readonly namesRoot: boolean,
    private readonly reading: Reading,
  ) {
    super();
  }

  lastWarnings(): string[] {
    return [
      ...Array.from(this.repairs.values(), describeRepair),
      ...(this.undeclared ? [this.undeclared] : []),
    ];
  }

  protected async cutItems(text: string, line: number): Promise<Cut | undefined> {
    const guess = this.likelyCutIn(text);
    const guessed =
      guess > 0 && (await this.cutAt(guess, this.open, text, line).catch(() => false as const));
    if (guessed !== false) return guessed;
    this.hasGuessedWrong ||= guess > 0;
    const { length, open } = this.lastCutIn(text);
    return length > 0 ? this.cutAt(length, open, text, line) : undefined;
  }

  private async cutAt(
    length: number,
    open: string[],
    text: string,
    line: number,
  ): Promise<Cut | undefined> {
    const closing = open.reduce((inner, tag) => `</${nameIn(tag)}>${inner}`, '');
    const read = await this.read(text.slice(0, length) + closing);
    // A path treats a lone element and a list differently, so the first waits for a second.
    if (this.count === 0 && read.count === 1) return undefined;
    const cut = this.take(read, line);
    [this.open, this.opening] = [open, open.join('')];
    return { ...cut, length };
  }

  /** Among the items, the last tag of their name nearly always starts one. If not, the piece is no XML. */
  private likelyCutIn(text: string): number {
    const { keys, open } = this;
    const isAmongItems =
      open.length === keys.length && !text.includes(`</${nameIn(open[open.length - 1])}`);
    if (!isAmongItems || this.hasGuessedWrong) return 0;
    const start = `<${keys[keys.length - 1]}`;
    let at = text.lastIndexOf(start);
    while (at > 0 && !/[\s/>]/.test(text.charAt(at + start.length)))
      at = text.lastIndexOf(start, at - 1);
    return at;
  }

  protected async readRest(text: string, line: number, isTrial: boolean): Promise<Cut> {
    const read = await this.read(text);
    return isTrial ? { length: 0 } : { ...this.take(read, line), length: text.length };
  }

  private async read(text: string): Promise<Read> {
    const own = { ...this.reading, warnings: new Set<string>(), repairs: [] as Repair[] };
    const tree = withMarkup(await readXml(flat(this.opening, text), own), own.limits);
    return {
      tree,
      count: countIn(tree.data, this.keys),
      warnings: own.warnings,
      repairs: own.repairs,
    };
  }

  private take({ tree, count, warnings, repairs }: Read, line: number): Omit<Cut, 'length'> {
    if (this.namesRoot && ownValue(tree.data, tree.rootName ?? '') !== undefined)
      throw new Contradiction(
        `The root <${tree.rootName ?? ''}> has a child of its own name, which is then what the path means. ${READ_WHOLE}`,
      );
    for (const warning of warnings) {
      if (warning.startsWith(UNDECLARED)) this.undeclared ??= warning;
      else this.reading.warnings.add(warning);
    }
    for (const repair of repairs) {
      const first = this.repairs.get(repair.problem) ?? {
        ...repair,
        line: line + repair.line - 1,
        count: 0,
      };
      this.repairs.set(repair.problem, { ...first, count: first.count + repair.count });
    }
    const [key] = this.keys;
    if ((this.count += count) > 1 && hasKey(tree.data, key))
      setOwn(tree.data, key, toList(tree.data[key]));
    return { tree, count };
  }

  /** Only follows the depth. Whether the text is XML is for the reader to say. */
  private lastCutIn(text: string): { length: number; open: string[] } {
    const { keys } = this;
    let deepest = keys.length;
    let [open, depth] = [this.open, this.open.length];
    const cut = { length: 0, open };
    let at = depth > 0 ? 0 : (PROLOG.exec(text)?.[0].length ?? text.length);
    while ((at = text.indexOf('<', at)) >= 0) {
      const start = at;
      const marker = text.charCodeAt(at + 1);
      if (marker === 0x21 /* ! */ || marker === 0x3f /* ? */) {
        const closer = marker === 0x3f ? '?>' : text.startsWith('<!--', at) ? '-->' : ']]>';
        if ((at = text.indexOf(closer, at + 2)) < 0) break;
        continue;
      }
      if (marker === 0x2f /* / */) {
        if ((at = text.indexOf('>', at) + 1) === 0) break;
        // What follows the root waits for the end of the file.
        if (--depth <= 0) break;
        if (depth <= deepest) deepest = keys.length;
        if (depth < open.length) open = open.slice(0, depth);
      } else {
        REST_OF_TAG.lastIndex = at + 1;
        if (!REST_OF_TAG.test(text)) break;
        at = REST_OF_TAG.lastIndex;
        if (text.charCodeAt(at - 2) !== 0x2f && ++depth <= deepest) {
          const tag = text.slice(start, at);
          // A later child of that name would take the attribute's key, so the element stays in one piece.
          if (hasAttribute(tag, keys[depth - 1])) deepest = depth - 1;
          else
            open = [
              ...open,
              `<${nameIn(tag)}${(tag.match(INHERITED) ?? []).join('').replaceAll('\n', ' ')}>`,
            ];
          continue;
        }
        if (depth === 0) break;
      }
      if (depth > deepest) continue;
      cut.length = at;
      cut.open = open;
    }
    return cut;
  }
}
