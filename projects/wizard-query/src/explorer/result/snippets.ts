import { ɵisList, ɵisObject, ɵquoteKey } from 'wizard-query/core';
import { mapLevels, type Draft } from '../draft/query-json';

/** A value as a TypeScript literal. */
function literal(value: unknown, indent: string): string {
  if (typeof value === 'string') return ɵquoteKey(value);
  // A typed handler may be a parameter list and a block, with no arrow between them.
  if (typeof value === 'function')
    return String(value)
      .trim()
      .replace(/^(?:function\s*\w*|\w*)\s*(\([^()]*\))\s*\{/, '$1 => {');
  if (ɵisList(value) && !value.some(ɵisObject))
    return `[${value.map((item) => literal(item, indent)).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const inner = `${indent}  `;
  const lines = Object.entries(value)
    .filter(([, child]) => child !== undefined)
    .map(
      ([key, child]) =>
        `${inner}${ɵisList(value) ? '' : `${literalKey(key)}: `}${literal(child, inner)},\n`,
    );
  return ɵisList(value) ? `[\n${lines.join('')}${indent}]` : `{\n${lines.join('')}${indent}}`;
}

function literalKey(key: string): string {
  if (key === '__proto__') return "['__proto__']";
  return /^[a-z_$][\w$]*$/i.test(key) ? key : ɵquoteKey(key);
}

/** A schema has no source text to copy. */
function queryLiteral(draft: Draft): string {
  return literal(
    mapLevels(draft, (level) => ({ ...level, schema: undefined })),
    '  ',
  );
}

export function serviceSnippet(draft: Draft): string {
  return `import { Injectable, inject } from '@angular/core';
import { WizardQueryService } from 'wizard-query';

@Injectable({ providedIn: 'root' })
export class QueryData {
  readonly result$ = inject(WizardQueryService).${ɵisList(draft) ? 'arraySelect' : 'chainSelect'}(${queryLiteral(draft)});
}
`;
}

export function templateSnippet(draft: Draft): string {
  return `import { JsonPipe } from '@angular/common';
import { Component } from '@angular/core';
import { WizardQueryDirective, type Query } from 'wizard-query';

@Component({
  selector: 'app-query-view',
  imports: [JsonPipe, WizardQueryDirective],
  template: \`<pre [wizardQuery]="query" #q="wizardQuery">{{ q.result() | json }}</pre>\`,
})
export class QueryView {
  readonly query: Query${ɵisList(draft) ? '[]' : ''} = ${queryLiteral(draft)};
}
`;
}
