import { ChangeDetectionStrategy, Component, output } from '@angular/core';

const SECTIONS = {
  'Rows and columns': [
    ['url -> size', 'Opens the link on the left, and reads its file.'],
    ['^name', 'From the item one level up.'],
    ['[css: h2 > a].href', 'The elements that a CSS selector matches.'],
    ['[css: table][table]', 'A record for each row of a table.'],
    ['tag[first]  tag[last]', 'One of several.'],
  ],
  Select: [
    ['book.title', 'A key. On a list it applies to every item.'],
    ["['a.b']", 'A key with a dot or bracket in it.'],
    ['..title', 'A key at any depth.'],
    ['*:date', 'A key under any XML prefix.'],
    ['book[0]  book[-1]  book[1:3]', 'An index or a slice.'],
    ['book[*]', 'Each item: a list, even of one.'],
    ['summary.white whale', 'The sentences that contain a phrase.'],
  ],
  'Filter and compute': [
    ["book[@.year > 1850 && @.lang == 'en']", 'Keeps the items that pass. @ is the item.'],
    ['book[?@.isbn]', 'Keeps the items that have a value.'],
    ["book[like(@, 'sea')]", 'Any text inside contains this.'],
    ['book[{ name: @.title, age: 2026 - @.year }]', 'Puts a new value in the place of each item.'],
    ['book[@.year > $from]', 'A value from the query’s vars.'],
  ],
  'Arrange and total': [
    ['book[order-by: year ~DESC, title]', 'Sorts. Numeric text sorts as numbers.'],
    ['book[limit: 5]  book.lang[distinct]', 'The first five; each value once.'],
    ['book[group-by: lang]', 'Groups of { key, items }.'],
    ['book[count]  book[sum: price]', 'One value. Also avg, min and max.'],
  ],
  'Other syntaxes': [
    ['$.book[?@.year > 1850].title', 'JSONPath, as in RFC 9535.'],
    ['/book/0/title', 'A JSON Pointer.'],
  ],
};

@Component({
  selector: 'demo-cheat-sheet',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <aside
      class="sheet"
      aria-labelledby="sheet-title"
      tabindex="0"
      (keydown.escape)="closed.emit()"
    >
      <div class="lead">
        <h2 id="sheet-title">Path cheat sheet</h2>
        <button class="chip" type="button" (click)="closed.emit()">Close</button>
      </div>
      @for (section of sections; track section[0]) {
        <h3>{{ section[0] }}</h3>
        <dl>
          @for (line of section[1]; track line) {
            <dt>
              @for (path of line[0].split('  '); track path) {
                <div>
                  <code>{{ path }}</code>
                </div>
              }
            </dt>
            <dd>{{ line[1] }}</dd>
          }
        </dl>
      }
    </aside>
  `,
})
export class CheatSheet {
  readonly closed = output();
  protected readonly sections = Object.entries(SECTIONS);
}
