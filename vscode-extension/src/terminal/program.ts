// A running program, as a terminal sees it.

export interface Program {
  write(input: string): void;
  endInput(): void;
  /** At once, and without another word. */
  stop(): void;
}

export interface Listener {
  output(text: string): void;
  exit(status: number): void;
}

export type StartProgram = (listener: Listener) => Program;

/** The statuses that the tacls command has for these. */
export const FAILED = 2;
export const INTERRUPTED = 130;
