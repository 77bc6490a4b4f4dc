import { TEXT_KEY } from '../../document';
import { isList, ownValue } from '../../objects';
import { computedFrom } from '../../place';
import { compileExpression } from '../expression/compile-expression';
import type { Context, PathFunctions } from '../expression/context';
import { membersIn } from '../expression/members';
import { memberChain, type Expression } from '../expression/syntax';
import { checkSelectors, runSteps, type Program, type Stage } from '../program';
import { Scanner } from '../scanner';
import type { Evaluate, Source } from '../scope';
import { Selection, type Step } from '../selection';
import { eachStep, expressionStep, indexStep, sliceStep, variableStep } from './item-steps';
import { descendStep, fusedKeysStep, hasLocalName, keyStep } from './key-steps';
import { backInOrder, selectorStepOf, type Ranks } from './markup-steps';
import { parseOperand, parseWizardPath } from './parse-wizard-path';
import { placeStep } from './place-steps';
import { tableStep } from './table-step';
import type { Operand, StepOf, WizardStep } from './syntax';
import {
  aggregateStep,
  distinctStep,
  groupStep,
  limitStep,
  orderStep,
  pickStep,
} from './whole-steps';

const WHOLE_STEPS = ['order-by', 'limit', 'distinct', 'group-by', 'aggregate', 'first', 'last'];
const PICKING_STEPS = ['index', 'variable', 'slice'];
const PLAIN_STEPS = ['key', 'local-name', 'index', 'variable', 'place', 'before', 'closest'];

export function createContext(scanner: Scanner, functions: PathFunctions = {}): Context {
  const facts = {
    needsPlaces: false,
    selectors: new Map(),
    variables: new Map(),
    saves: new Set<string>(),
    searches: new Set<string>(),
  };
  return { scanner, functions, facts, locals: [], reads: [], compileOperand: compileOperandText };
}

export function compileWizardPath(
  scanner: Scanner,
  functions?: PathFunctions,
  steps = parseWizardPath(scanner),
): Program {
  const context = createContext(scanner, functions);
  const stages = compileStages(steps, context);
  // What comes before `[first]` no longer makes the result a list.
  const afterPick = steps.slice(
    steps.map(({ type }) => type === 'first' || type === 'last').lastIndexOf(true) + 1,
  );
  const [all, afterRoot] = [0, 1].map((from) => fuse(steps.slice(from), stages.slice(from)));
  return {
    scanner,
    stages,
    fused: (skipFirst) => (skipFirst ? afterRoot : all),
    plain: afterPick.every(({ type }) => PLAIN_STEPS.includes(type)),
    keys: steps.every(isPlainKey) ? (steps as StepOf<'key'>[]).map(({ name }) => name) : undefined,
    bareText: withoutBrackets(scanner.text, stages),
    namesRoot: (source) => namesRoot(steps.at(0), source),
    facts: context.facts,
  };
}

function compileStages(steps: WizardStep[], context: Context): Stage[] {
  let regrouped: { ranks: Ranks; until: number } | undefined;
  return steps.map((step, i): Stage => {
    const until = step.type === 'descend' || step.type === 'any-key' ? lastPickAfter(steps, i) : i;
    if (until > i) regrouped = { ranks: new WeakMap(), until };
    const reads: string[][] = [];
    const run = compileStep(step, { ...context, reads }, until > i ? regrouped?.ranks : undefined);
    const untilFirst =
      step.type === 'css' && picksFirst(steps.at(i + 1))
        ? selectorStepOf(step, () => checkSelectors(context), true)
        : undefined;
    return {
      run: regrouped?.until === i ? backInOrder(run, regrouped.ranks) : (untilFirst ?? run),
      runAll: untilFirst && run,
      isCondition: step.type === 'expression' && (step.isTest || isComparison(step.expression)),
      text: context.scanner.text.slice(step.start, step.end).trim(),
      reads,
      type: step.type,
      takes:
        step.type === 'limit'
          ? compileExpression(step.count, context)
          : step.type === 'first'
            ? () => 1
            : undefined,
      anyDepth: step.type === 'descend',
      whole: WHOLE_STEPS.includes(step.type),
    };
  });
}

function picksFirst(step: WizardStep | undefined): boolean {
  return step?.type === 'first' || (step?.type === 'index' && step.index === 0);
}

function isComparison(expression: Expression): boolean {
  return expression.type === 'binary' && /[=<>]/.test(expression.operator);
}

/** The last of the following steps that picks within each parent's list; `position` if none does. */
function lastPickAfter(steps: WizardStep[], position: number): number {
  let last = position;
  for (let i = position + 1; i < steps.length; i++) {
    if (PICKING_STEPS.includes(steps[i].type)) last = i;
    else if (steps[i].type !== 'expression') break;
  }
  return last;
}

function isPlainKey(step: WizardStep | undefined): boolean {
  return step?.type === 'key' && step.name !== TEXT_KEY;
}

function withoutBrackets(path: string, stages: Stage[]): string {
  const texts = stages.map(({ text }) => text).filter((text) => !text.startsWith('['));
  if (texts.length === stages.length) return path;
  return texts.map((text, i) => (i === 0 || text.startsWith('..') ? text : `.${text}`)).join('');
}

export function namesRoot(step: WizardStep | undefined, { rootName, value }: Source): boolean {
  if (rootName === undefined) return false;
  if (step?.type === 'key')
    return step.name === rootName && ownValue(value, rootName) === undefined;
  if (step?.type !== 'local-name') return false;
  return (
    hasLocalName(rootName, step.name) &&
    !Object.keys(value as object).some((key) => hasLocalName(key, step.name))
  );
}

/** Replaces each run of keys by one step. */
function fuse(steps: WizardStep[], stages: Stage[]): Step[] {
  const fused: Step[] = [];
  for (let i = 0; i < steps.length;) {
    let end = i;
    while (isPlainKey(steps.at(end))) end++;
    fused.push(end > i + 1 ? fusedKeysStep(steps.slice(i, end) as StepOf<'key'>[]) : stages[i].run);
    i = Math.max(end, i + 1);
  }
  return fused;
}

function compileStep(step: WizardStep, context: Context, ranks?: Ranks): Step {
  switch (step.type) {
    case 'key':
    case 'local-name':
      context.reads.push([step.name]);
      return keyStep(step);
    case 'any-key':
      context.facts.needsOrder = true;
      return keyStep(step, ranks);
    case 'descend':
      context.facts.needsOrder = true;
      if (step.step.type !== 'any-key') context.reads.push([step.step.name]);
      return descendStep(step.step, ranks);
    case 'index':
      return indexStep(step.index, step.dotted);
    case 'variable':
      return variableStep(compileExpression(step.variable, context));
    case 'slice':
      return sliceStep(step.bounds.map((bound) => bound && compileExpression(bound, context)));
    case 'each':
      return eachStep;
    case 'expression': {
      const evaluate = compileExpression(step.expression, context);
      return expressionStep(
        step.isTest ? evaluate : payingForResult(step.expression, evaluate),
        step.isTest,
      );
    }
    case 'order-by':
      return orderStep(
        step.keys.map((key) => ({ ...key, read: compileOperand(key.operand, context) })),
      );
    case 'limit':
      return limitStep(compileExpression(step.count, context));
    case 'distinct':
      return distinctStep;
    case 'first':
    case 'last':
      return pickStep(step.type === 'first' ? 0 : -1);
    case 'table':
      context.facts.needsOrder = true;
      return tableStep;
    case 'place':
      context.facts.needsPlaces = true;
      if (step.name === 'index' || step.name === 'location') context.facts.looksAround = true;
      return placeStep(step.name);
    case 'css':
    case 'before':
    case 'closest': {
      context.facts.needsOrder = true;
      context.facts.needsPlaces ||= step.type !== 'css';
      context.facts.selectors.set(step.selector, step.offset);
      checkSelectors(context);
      return selectorStepOf(step, () => checkSelectors(context));
    }
    case 'group-by':
      return groupStep(compileOperand(step.operand, context));
    case 'aggregate': {
      const hasOperand = !isList(step.operand) || step.operand.length > 0;
      return aggregateStep(
        step.name,
        hasOperand ? compileOperand(step.operand, context) : undefined,
      );
    }
  }
}

/** A result that is no part of its item, such as `$`, may be repeated for every item: that costs. */
function payingForResult(expression: Expression, evaluate: Evaluate): Evaluate {
  const hasPaid = expression.type === 'array' || expression.type === 'object';
  if (isComparison(expression) || hasPaid || memberChain(expression).base.type === 'item')
    return evaluate;
  return (item, scope) => {
    const result = evaluate(item, scope);
    if (result !== item) scope.spendOn(result);
    return result;
  };
}

export function compileOperand(operand: Operand, context: Context): Evaluate {
  if (!isList(operand)) return compileExpression(operand, context);
  const keys = operand.flatMap((step) => (step.type === 'key' ? [step.name] : []));
  if (keys.length === operand.length) {
    context.reads.push(keys);
    return membersIn(keys);
  }
  if (operand[0].type === 'key') context.reads.push([operand[0].name]);
  else context.facts.usesItem = true;
  // A key in an operand is never a phrase: a missing sort key must stay missing.
  const steps = compileStages(
    operand.map((step) => (step.type === 'key' ? { ...step, quoted: true } : step)),
    context,
  ).map(({ run }) => run);
  return (item, scope) => {
    const { place } = scope;
    const result = runSteps(
      steps,
      Selection.of(item, place && (place.value === item ? place : computedFrom(place, item))),
      scope,
    ).result();
    scope.place = place;
    return result;
  };
}

function compileOperandText(text: string, context: Context): Evaluate {
  const scanner = new Scanner(text);
  const operand = parseOperand(scanner);
  if (!scanner.skipSpace().atEnd) scanner.unexpected('the end');
  return compileOperand(operand, { ...context, scanner });
}
