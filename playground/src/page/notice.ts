// The one line in which the page tells the user of something that has happened.
import { button, byId } from '../../../web-shared/webview/dom';

const notice = byId('notice', HTMLElement);
const words = byId('notice-text', HTMLElement);
const offers = byId('notice-offers', HTMLElement);
button('notice-close', () => tell(''));

/** Whether the line holds something for the user to act on, which a mere remark should not take away. */
export function isAsking(): boolean {
  return offers.childElementCount > 0;
}

/** An empty message takes the line away. `controls` let the user act on it. */
export function tell(message: string, ...controls: HTMLElement[]): void {
  notice.hidden = message === '';
  words.textContent = message;
  offers.replaceChildren(...controls);
}
