// The one line in which the page tells the user of something that has happened.
import { button, byId } from '../../webview/dom';

const notice = byId('notice', HTMLElement);
const words = byId('notice-text', HTMLElement);
button('notice-close', () => tell(''));

/** An empty message takes the line away. */
export function tell(message: string): void {
  notice.hidden = message === '';
  words.textContent = message;
}
