import { type JsonObject } from '../../objects';
import { readKeys } from './cells';

/**
 * The usual local table in one tight loop: most columns are keys on a record. `otherwise` gives any
 * other cell, also where keys lead through a list or text, and the first one without a value.
 */
export function plainRows(
  records: readonly unknown[],
  template: JsonObject,
  columns: readonly { name: string; keys?: readonly string[] }[],
  otherwise: (record: number, column: number) => unknown,
): { rows: JsonObject[]; isFilled: boolean[] } {
  const rows = new Array<JsonObject>(records.length);
  const isFilled = columns.map(() => false);
  for (let i = 0; i < records.length; i++) {
    const record = records[i];
    const row = (rows[i] = { ...template });
    for (let j = 0; j < columns.length; j++) {
      const { name, keys } = columns[j];
      let value = keys && readKeys(record, keys);
      if (value === undefined || (i === 0 && (value === null || value === '')))
        value = otherwise(i, j);
      else if (value !== null && value !== '') isFilled[j] = true;
      row[name] = value;
    }
  }
  return { rows, isFilled };
}
