import {
  CORE_SCHEMA,
  EVENT_ID,
  YAMLException,
  constructFromEvents,
  defineMappingTag,
  defineScalarTag,
  defineSequenceTag,
  floatCoreTag,
  intCoreTag,
  mapTag,
  mergeTag,
  parseEvents,
  seqTag,
  type Event,
  type Schema,
} from 'js-yaml';
import { limitError } from '../limits';
import { LONG_INTEGER_WARNING, isLongInteger } from '../values/json-text';
import { normalizeLineEnds, parseError, type Reading, type Tree } from './reading';
import { withBracketsIndented } from './yaml-brackets';

// What a node costs in `limits.growth`, besides its text.
const NODE_SIZE = 4;
// The parser counts a scalar, and the wrapping of a document, as levels too.
const EXTRA_LEVELS = 2;
const EXACT_DIGITS = 15;

interface Extent {
  size: number;
  height: number;
  isOpen?: boolean;
}

export function readYaml(original: string, reading: Reading): Tree {
  return read(normalizeLineEnds(original), reading, true);
}

function read(source: string, reading: Reading, mayMend: boolean): Tree {
  const { depth } = reading.limits;
  try {
    const events = parseEvents(source, { maxDepth: depth + EXTRA_LEVELS });
    checkExtent(events, source, reading);
    const documents = constructFromEvents(events, {
      source,
      schema: schemaFor(reading),
      maxTotalMergeKeys: -1,
    });
    // A closing `---` opens one more document, which has nothing in it.
    if (documents.length > 1 && documents.at(-1) === null && source.trimEnd().endsWith('\n---'))
      documents.pop();
    return { data: documents.length > 1 ? documents : (documents[0] ?? null) };
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    if (error.reason.includes('maxDepth')) throw limitError('depth', depth);
    const position = error.mark?.position ?? 0;
    if (mayMend && error.reason === 'deficient indentation') {
      const { text, isOpen } = withBracketsIndented(source);
      if (!isOpen) return read(text, reading, false);
      const problem = 'a bracket is never closed. The file may be cut off.';
      throw parseError('YAML', problem, source, position, error);
    }
    // The parser gives no position for a key that is a mapping.
    const template = error.reason.includes('complex key')
      ? source.search(/(?<=[:,[-] |^)\{\{/m)
      : -1;
    if (template >= 0)
      throw parseError(
        'YAML',
        '"{{" starts a template, not a value. Put it in quotes, or fill the template in first.',
        source,
        template,
        error,
      );
    throw parseError('YAML', `${error.reason}.`, source, position, error);
  }
}

/** Measures what aliases would expand to, before anything is built. */
function checkExtent(events: Event[], source: string, { limits }: Reading): void {
  const anchors = new Map<string, Extent>();
  const open: Extent[] = [];
  let growth = 0;

  function addToParent({ size, height }: Extent): void {
    if (open.length - 1 + height > limits.depth) throw limitError('depth', limits.depth);
    const parent = open.at(-1);
    if (!parent) return;
    parent.size += size;
    parent.height = Math.max(parent.height, height + 1);
  }

  for (const event of events) {
    if (event.type === EVENT_ID.DOCUMENT) {
      open.push({ size: 0, height: 0 });
    } else if (event.type === EVENT_ID.POP) {
      const closed = open.pop();
      if (closed) addToParent(Object.assign(closed, { isOpen: false }));
    } else if (event.type === EVENT_ID.ALIAS) {
      const target = anchors.get(source.slice(event.anchorStart, event.anchorEnd)) ?? {
        size: 0,
        height: 0,
      };
      if (target.isOpen)
        throw parseError(
          'YAML',
          'an alias stands inside its own anchor.',
          source,
          event.anchorStart,
        );
      if ((growth += target.size) > limits.growth) throw limitError('growth', limits.growth);
      addToParent(target);
    } else {
      const extent: Extent =
        event.type === EVENT_ID.SCALAR
          ? { size: NODE_SIZE + event.valueEnd - event.valueStart, height: 0 }
          : { size: NODE_SIZE, height: 1, isOpen: true };
      if (event.anchorStart >= 0)
        anchors.set(source.slice(event.anchorStart, event.anchorEnd), extent);
      if (extent.isOpen) open.push(extent);
      else addToParent(extent);
    }
  }
}

function losesDigits(text: string, number: number): boolean {
  const digitsOf = (written: string): string =>
    written.replace(/e.*|\D/gi, '').replace(/^0+|(?<!0)0+$/g, '');
  const isRounded =
    text.length > EXACT_DIGITS &&
    /^[-+\d.e]+$/i.test(text) &&
    digitsOf(text) !== digitsOf(String(number));
  // A short hash may read as a power of ten, and a telephone number as a signed one.
  const isOther =
    /^\d{3,}e\d+$|^\+\d{7,}$/i.test(text) || (number === 0 && /^[^ex]*[1-9]/i.test(text));
  return isRounded || isOther || /^[-+]?0\d|\.\d*0$/.test(text);
}

function schemaFor({ warnings, keepsYamlNumbers }: Reading): Schema {
  let hasWarned = false;
  const asWritten = (text: string, number: unknown, isExplicit: boolean): unknown => {
    if (typeof number !== 'number' || isExplicit) return number;
    if (keepsYamlNumbers) return text;
    if (!hasWarned && losesDigits(text, number)) {
      hasWarned = true;
      warnings.add(
        `The YAML number ${text} was read as ${number}, as any others like it were. To keep their digits, set yaml: { numbers: 'text' }.`,
      );
    }
    return number;
  };
  const floats = defineScalarTag<unknown>(floatCoreTag.tagName, {
    ...floatCoreTag,
    resolve: (text, isExplicit, tagName) =>
      asWritten(text, floatCoreTag.resolve(text, isExplicit, tagName), isExplicit),
  });
  const integers = defineScalarTag<unknown>(intCoreTag.tagName, {
    ...intCoreTag,
    resolve(text, isExplicit, tagName) {
      const digits = text.replace(/^\+/, '');
      const number = intCoreTag.resolve(text, isExplicit, tagName);
      if (!isLongInteger(digits) && (typeof number !== 'number' || Number.isSafeInteger(number)))
        return asWritten(text, number, isExplicit);
      if (keepsYamlNumbers) return text;
      warnings.add(LONG_INTEGER_WARNING);
      return /^0[xo]/.test(digits) ? BigInt(digits).toString() : digits;
    },
  });
  // An application's own tags, such as `!Ref`, mean nothing here, but their values do.
  const ignoring = <T>(tagName: string, value: T): T => {
    warnings.add(
      `The YAML tag ${tagName.replace('tag:yaml.org,2002:', '!!')} was ignored, and its value kept.`,
    );
    return value;
  };
  const otherTags = ['!', 'tag:'].flatMap((prefix) => [
    defineScalarTag(prefix, {
      matchByTagPrefix: true,
      identify: () => false,
      resolve: (text, _, tag) => ignoring(tag, text),
    }),
    defineSequenceTag(prefix, {
      ...seqTag,
      matchByTagPrefix: true,
      create: (tag) => ignoring(tag, seqTag.create(tag)),
    }),
    defineMappingTag(prefix, {
      ...mapTag,
      matchByTagPrefix: true,
      create: (tag) => ignoring(tag, mapTag.create(tag)),
    }),
  ]);
  return CORE_SCHEMA.withTags(mergeTag, integers, floats, otherTags);
}
