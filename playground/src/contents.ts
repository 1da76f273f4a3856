// What the build takes from web-shared's languages and examples.

export interface Language {
  id: string;
  title: string;
  extension: string;
  scopeName: string;
  /** A TextMate grammar, as JSON. */
  grammar: string;
  /** VS Code's language configuration, as JSON. */
  configuration: string;
}

export interface Contents {
  languages: Language[];
  conventions: { name: string; title: string }[];
  /** The text of each example, by its file's name. */
  examples: Record<string, string>;
}
