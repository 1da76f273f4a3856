// The formats in which tables are copied or exported, and the names of exported files.
import type { TableFormat } from './protocol';

interface Format {
  title: string;
  extension: string;
  type: string;
}

export interface Export {
  text: string;
  /** What it shows, for the name of its file. */
  words: string[];
  format: Format;
}

export const TABLE_FORMATS: Record<TableFormat, Format> = {
  markdown: { title: 'Markdown', extension: 'md', type: 'text/markdown' },
  latex: { title: 'LaTeX', extension: 'tex', type: 'application/x-tex' },
  csv: { title: 'CSV', extension: 'csv', type: 'text/csv' },
};

/** Of one part of a name. A file system refuses a very long name. */
const MOST_LETTERS = 40;

/** The name of the `source` file or program, followed by `words` such as the function and the view. */
export function exportName(source: string, words: string[], extension: string): string {
  const parts = [source.replace(/\.\w+$/, ''), ...words].map((part) =>
    (part.match(/[\p{L}\p{M}\p{N}_]+/gu) ?? []).join('-').slice(0, MOST_LETTERS),
  );
  return `${parts.filter(Boolean).join('-')}.${extension}`;
}
