// What a page and the worker that runs tacls say to each other. A worker does one job: serving, or running commands.

/** The first message to a worker. `base` is the address of the folder that holds the runtime's files. */
export interface Start {
  type: 'start';
  job: 'serve' | 'commands';
  base: string;
}

/** Runs the tacls command once. `files` are put in its working folder, and `input` is all of its standard input. */
export interface Command {
  type: 'command';
  args: string[];
  files: Record<string, string>;
  input: string;
  /** A user may type more. If the command wants more, it is `starved`, and can be run again with that added. */
  moreInput?: boolean;
}

/** Once a serving worker is `ready`, it also takes and sends JSON-RPC messages, which have a `jsonrpc` field. */
export type FromWorker =
  | { type: 'progress'; loaded: number; total: number }
  | { type: 'ready' }
  | { type: 'output'; stream: 'stdout' | 'stderr'; text: string }
  /** A command has ended, or the server has been told to exit. */
  | { type: 'exit'; status: number }
  | { type: 'starved' }
  /** The worker can do no more, and must be replaced. */
  | { type: 'died'; reason: string };
