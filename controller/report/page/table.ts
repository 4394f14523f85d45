import { type Markup, markup } from '../markup.js';

export interface Column<Row> {
  readonly heading: string;
  /** A column with nothing in any row is left out. */
  readonly cell: (row: Row) => Markup | string | undefined;
  readonly numeric?: boolean;
}

export function table<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): Markup {
  const shown = columns.filter(({ cell }) => rows.some((row) => cell(row) !== undefined));
  const kind = ({ numeric }: Column<Row>): Markup | undefined =>
    numeric ? markup` class="number"` : undefined;
  const headings = shown.map((column) => markup`<th scope="col"${kind(column)}>${column.heading}</th>`);
  const lines = rows.map(
    (row) => markup`<tr>${shown.map((column) => markup`<td${kind(column)}>${column.cell(row)}</td>`)}</tr>
`,
  );
  return markup`<div class="table" tabindex="0"><table><thead><tr>${headings}</tr></thead><tbody>${lines}</tbody></table></div>`;
}

/** The words carry the meaning, and the colour only repeats it. */
export function verdict(good: boolean, words: string): Markup {
  return markup`<span class="${good ? 'good' : 'bad'}">${words}</span>`;
}
