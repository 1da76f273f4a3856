// A command that only the user starts, so that a link cannot. Its result lasts as long as what it was made from.
import { messageOf } from '../../../web-shared/src/errors';
import { button } from '../../../web-shared/webview/dom';
import type { Commands } from '../server/commands';
import type { Session } from '../state/session';
import type { Field } from '../state/work';

export interface Demand<T> {
  /** The id of the button, which says Stop while the command runs. */
  button: string;
  /** Takes the news of the command, and its failure. */
  status: HTMLElement;
  working: string;
  /** When one of these changes, the command is stopped and its result is taken away. */
  fields: Field[];
  outdated(): string;
  perform(): Promise<T>;
  show(result: T): void;
  clear(): void;
}

/** Gives a way to start it from a key. */
export function onDemand<T>(session: Session, commands: Commands, demand: Demand<T>): () => void {
  /** The attempt whose progress or result is on screen. */
  let shown: { isRunning: boolean } | undefined;
  // One button, so that the keyboard's focus is on Stop while the command runs.
  const toggle = button(demand.button, () => (shown?.isRunning ? commands.stop() : void start()));
  const label = toggle.textContent;

  function say(message: string, isFailure = false): void {
    demand.status.textContent = message;
    demand.status.classList.toggle('failed', isFailure);
    toggle.textContent = shown?.isRunning ? 'Stop' : label;
  }

  async function start(): Promise<void> {
    const attempt = { isRunning: true };
    shown = attempt;
    demand.clear();
    say(demand.working);
    const [outcome] = await Promise.allSettled([demand.perform()]);
    attempt.isRunning = false;
    if (shown !== attempt) {
      return;
    }
    if (outcome.status === 'rejected') {
      say(messageOf(outcome.reason), true);
    } else {
      say('');
      demand.show(outcome.value);
    }
  }

  function discard(message: string): void {
    if (shown?.isRunning) {
      commands.stop();
    }
    shown = undefined;
    demand.clear();
    say(message);
  }

  session.onOpen(() => discard(''));
  session.onChange(demand.fields, () => shown && discard(demand.outdated()));
  return () => void start();
}
