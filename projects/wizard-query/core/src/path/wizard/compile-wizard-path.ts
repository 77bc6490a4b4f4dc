import { isList, ownValue } from '../../objects';
import { compileExpression } from '../expression/compile-expression';
import type { Context, PathFunctions } from '../expression/context';
import { itemMembers } from '../expression/members';
import { memberChain, type Expression } from '../expression/syntax';
import { runSteps, type Program, type Stage } from '../program';
import { Scanner } from '../scanner';
import type { Evaluate, Source } from '../scope';
import { Selection, type Step } from '../selection';
import { eachStep, expressionStep, indexStep, sliceStep, variableStep } from './item-steps';
import { descendStep, fusedKeysStep, hasLocalName, keyStep } from './key-steps';
import { parseOperand, parseWizardPath } from './parse-wizard-path';
import type { Operand, StepOf, WizardStep } from './syntax';
import { aggregateStep, distinctStep, groupStep, limitStep, orderStep } from './whole-steps';

const WHOLE_STEPS = ['order-by', 'limit', 'distinct', 'group-by', 'aggregate'];
const PLAIN_STEPS = ['key', 'local-name', 'index', 'variable'];

export function createContext(scanner: Scanner, functions: PathFunctions = {}): Context {
  const facts = {
    usesParent: false,
    variables: new Map(),
    saves: new Set<string>(),
    searches: new Set<string>(),
  };
  return { scanner, functions, facts, locals: [], reads: [], compileOperand: compileOperandText };
}

export function compileWizardPath(scanner: Scanner, functions?: PathFunctions): Program {
  const steps = parseWizardPath(scanner);
  const context = createContext(scanner, functions);
  const stages = steps.map((step): Stage => {
    const reads: string[][] = [];
    return {
      run: compileStep(step, { ...context, reads }),
      text: scanner.text.slice(step.start, step.end).trim(),
      reads,
      anyDepth: step.type === 'descend',
      whole: WHOLE_STEPS.includes(step.type),
    };
  });
  const [all, afterRoot] = [0, 1].map((from) => fuse(steps.slice(from), stages.slice(from)));
  return {
    scanner,
    stages,
    fused: (skipFirst) => (skipFirst ? afterRoot : all),
    plain: steps.every(({ type }) => PLAIN_STEPS.includes(type)),
    bareText: withoutBrackets(scanner.text, stages),
    namesRoot: (source) => namesRoot(steps.at(0), source),
    facts: context.facts,
  };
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
    while (steps.at(end)?.type === 'key') end++;
    fused.push(end > i + 1 ? fusedKeysStep(steps.slice(i, end) as StepOf<'key'>[]) : stages[i].run);
    i = Math.max(end, i + 1);
  }
  return fused;
}

function compileStep(step: WizardStep, context: Context): Step {
  switch (step.type) {
    case 'key':
    case 'local-name':
      context.reads.push([step.name]);
      return keyStep(step);
    case 'any-key':
      return keyStep(step);
    case 'descend':
      if (step.step.type !== 'any-key') context.reads.push([step.step.name]);
      return descendStep(step.step);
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
        step.keys.map(({ operand, descending }) => ({
          read: compileOperand(operand, context),
          descending,
        })),
      );
    case 'limit':
      return limitStep(compileExpression(step.count, context));
    case 'distinct':
      return distinctStep;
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
  const isComparison = expression.type === 'binary' && /[=<>]/.test(expression.operator);
  const hasPaid = expression.type === 'array' || expression.type === 'object';
  if (isComparison || hasPaid || memberChain(expression).base.type === 'item') return evaluate;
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
    return itemMembers(keys);
  }
  // A key in an operand is never a phrase: a missing sort key must stay missing.
  const steps = operand.map((step) =>
    compileStep(step.type === 'key' ? { ...step, quoted: true } : step, { ...context, reads: [] }),
  );
  return (item, scope) => {
    const { place } = scope;
    const result = runSteps(steps, Selection.of(item, place), scope).result();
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
