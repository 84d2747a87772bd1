import { csvRow } from '../support/csv.js';

/** Named values: the parameters of a run, or its results. */
export type StudyValues = Readonly<Record<string, number | string | boolean>>;

/** Why a run has no results: it blew up, it did not settle, or it returned NaN or an infinity. */
export type StudyFailure = 'diverged' | 'unconverged' | 'not finite';

/** One run: its parameters, its wall-clock time, and either its results or why it has none. */
export type StudyRow<Parameters = StudyValues, Results = StudyValues> = Parameters & {
  readonly seconds: number;
} & (
    | (Results & { readonly status: 'done' })
    | { readonly status: StudyFailure; readonly message: string }
  );

/** The table that `runStudy` returns. */
export interface Study<Parameters = StudyValues, Results = StudyValues> {
  readonly name: string;
  /** Every run, in the grid's order. */
  readonly rows: readonly StudyRow<Parameters, Results>[];
  /** The rows that have results. */
  readonly done: readonly (Parameters & Results & { readonly seconds: number })[];
  /** A header and a line for each row: parameters, results, `status`, `seconds`, `message`. */
  toCsv(): string;
  /** An array with an object for each row. */
  toJson(): string;
}

export const OWN_COLUMNS = ['status', 'seconds', 'message'];

export function createTable(name: string, parameters: string[], rows: StudyRow[]): Study {
  const named = new Set([...parameters, ...rows.flatMap(Object.keys)]);
  const columns = [...[...named].filter((key) => !OWN_COLUMNS.includes(key)), ...OWN_COLUMNS];
  return {
    name,
    rows,
    done: rows.filter((row) => row.status === 'done'),
    toCsv: () =>
      [columns, ...rows.map((row) => columns.map((key) => row[key]))].map(csvRow).join(''),
    toJson: () => `${JSON.stringify(rows, undefined, 2)}\n`,
  };
}
