// Light or dark, and the size of the text. These belong to the reader, so a link does not hold them.
import { button } from '../../../web-shared/webview/dom';
import { scaleEditors } from '../editor/options';
import { type Theme, useTheme } from '../editor/themes';
import { storage } from '../state/storage';
import { layOut } from './layout';

const SCALES = [0.85, 1, 1.15, 1.35, 1.6, 2];
/** In pixels at the normal size of text. Less than this has no room for the page's bars. */
const NARROWEST = 310;
const [THEME_KEY, SCALE_KEY] = ['tacls.theme', 'tacls.scale'];

export function setUpAppearance(): void {
  const kept = storage('localStorage');
  const system = matchMedia('(prefers-color-scheme: dark)');
  let chosen = kept?.getItem(THEME_KEY);
  let scale = SCALES.find((each) => String(each) === kept?.getItem(SCALE_KEY)) ?? 1;
  const theme = (): Theme => ((chosen ? chosen === 'dark' : system.matches) ? 'dark' : 'light');

  const fitting = () =>
    SCALES.filter((each) => each <= 1 || each * NARROWEST <= document.documentElement.clientWidth);
  const shownScale = () => Math.min(scale, Math.max(...fitting()));

  function apply(): void {
    document.documentElement.dataset.theme = theme();
    toggle.textContent = theme() === 'dark' ? 'Light' : 'Dark';
    useTheme(theme());
    fit();
  }

  function fit(): void {
    document.documentElement.style.setProperty('--scale', String(shownScale()));
    scaleEditors(shownScale());
    layOut();
  }

  function choose(key: string, value: string): void {
    apply();
    try {
      kept?.setItem(key, value);
    } catch {
      // The choice then lasts until the page is closed.
    }
  }

  function resize(by: number): void {
    scale = fitting()[SCALES.indexOf(shownScale()) + by] ?? scale;
    choose(SCALE_KEY, String(scale));
  }

  const toggle = button('theme', () => choose(THEME_KEY, (chosen = theme() === 'dark' ? 'light' : 'dark')));
  button('smaller', () => resize(-1));
  button('larger', () => resize(1));
  system.addEventListener('change', apply);
  window.addEventListener('resize', fit);
  apply();
}
