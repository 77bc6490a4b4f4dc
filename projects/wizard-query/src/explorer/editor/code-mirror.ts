import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { Annotation, Transaction, type Extension } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  MatchDecorator,
  ViewPlugin,
  keymap,
  placeholder,
  tooltips,
  type ViewUpdate,
} from '@codemirror/view';
import type { Suggestion, Suggestions } from './completion';

/** A fault to underline. */
export interface Underline {
  readonly offset: number;
  readonly message: string;
}

export interface EditorSetup {
  readonly parent: HTMLElement;
  readonly text: string;
  readonly label: string;
  readonly placeholder: string;
  readonly nonce: string | null;
  /** Handed in, since whatever this file imports stays in the first load of every app. */
  readonly colours: { pattern: RegExp; classOf: (match: RegExpMatchArray) => string };
  /** Set for a path, which is one line and has completion. */
  readonly complete?: (before: string) => Suggestions | undefined;
  readonly onEdit: (text: string) => void;
}

export interface Editor {
  setText(text: string): void;
  underline(fault: Underline | undefined): void;
  focus(): void;
  destroy(): void;
}

const FROM_OUTSIDE = Annotation.define<boolean>();
const BOOSTS = { key: 2, step: 1, function: 0 };

export function createEditor(setup: EditorSetup): Editor {
  const view = new EditorView({
    parent: setup.parent,
    doc: setup.text,
    extensions: [
      // Each key in a path changes the query, which has a history of its own. Half-typed JSON does not.
      setup.complete ? pathExtensions(setup.complete) : [history(), keymap.of(historyKeymap)],
      keymap.of(defaultKeymap),
      highlighting(setup.colours),
      placeholder(setup.placeholder),
      tooltips({ position: 'fixed' }),
      EditorView.lineWrapping,
      EditorView.cspNonce.of(setup.nonce ?? ''),
      EditorView.contentAttributes.of({ 'aria-label': setup.label, tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (docChanged && !transactions.some((change) => change.annotation(FROM_OUTSIDE)))
          setup.onEdit(state.doc.toString());
      }),
    ],
  });
  return {
    setText(text) {
      const { doc } = view.state;
      if (text !== doc.toString())
        view.dispatch({
          changes: { from: 0, to: doc.length, insert: text },
          annotations: [FROM_OUTSIDE.of(true), Transaction.addToHistory.of(false)],
        });
    },
    underline(fault) {
      const text = view.state.doc.toString();
      // A fault at the end is marked on the last character, where it can be seen.
      const from = Math.max(0, Math.min(fault?.offset ?? 0, text.trimEnd().length - 1));
      const to = from + (/^(?:[\p{L}\p{N}_$]+|.)/u.exec(text.slice(from))?.[0].length ?? 0);
      view.dispatch(
        setDiagnostics(
          view.state,
          fault ? [{ from, to, severity: 'error', message: fault.message }] : [],
        ),
      );
    },
    focus: () => view.focus(),
    destroy: () => view.destroy(),
  };
}

function pathExtensions(complete: NonNullable<EditorSetup['complete']>): Extension {
  function source({ state, pos, explicit }: CompletionContext): CompletionResult | null {
    const before = state.sliceDoc(0, pos);
    // After an operator or a digit anything may follow, and a list would only be in the way.
    const found =
      explicit || /(?:[\p{L}_][\p{N}-]*|[.[@/#~^]|: ?|-> |\[')$/u.test(before)
        ? complete(before)
        : undefined;
    return found
      ? {
          from: found.from,
          options: found.options.map(toCompletion),
          validFor: /^[\p{L}\p{N}_]+$/u,
        }
      : null;
  }
  return [
    autocompletion({ override: [source], icons: false, maxRenderedOptions: 40 }),
    keymap.of([
      { key: 'Tab', run: acceptCompletion },
      { key: 'Enter', run: () => true, shift: () => true },
    ]),
    // The list of completions scrolls, so it has to be able to take the focus.
    EditorView.updateListener.of(({ view }) =>
      view.dom.querySelector('[role=listbox]')?.setAttribute('tabindex', '0'),
    ),
    EditorView.clipboardInputFilter.of((text) => text.replace(/\s*\n\s*/g, ' ')),
  ];
}

function toCompletion({ label, kind, detail, insert = label }: Suggestion): Completion {
  return {
    label,
    detail,
    boost: BOOSTS[kind],
    apply(view, _completion, start, to) {
      const replacesDot =
        insert.startsWith('[') && /(?:^|[^.])\.$/.test(view.state.sliceDoc(0, start));
      const from = replacesDot ? start - 1 : start;
      view.dispatch({
        changes: { from, to, insert },
        selection: { anchor: from + insert.length },
        userEvent: 'input.complete',
      });
    },
  };
}

function highlighting({ pattern, classOf }: EditorSetup['colours']): Extension {
  const tokens = new MatchDecorator({
    regexp: pattern,
    decoration: (match) => Decoration.mark({ class: classOf(match) }),
  });
  return ViewPlugin.define(
    (view) => ({
      marks: tokens.createDeco(view),
      update(update: ViewUpdate) {
        if (update.docChanged || update.viewportChanged)
          this.marks = tokens.createDeco(update.view);
      },
    }),
    { decorations: ({ marks }) => marks },
  );
}
