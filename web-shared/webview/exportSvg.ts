// The drawing as a file for print. It has its own colours, since the style sheet does not go with it.
import { isDisplayed, svg } from './dom';
import type { Drawing, Picture } from './picture';

const MARGIN = 12;
const WARNING_SIZE = 12;
/** Of a monospaced font, as a share of its size. */
const LETTER_WIDTH = 0.62;
const PAINT = [
  'opacity',
  'fill',
  'fill-opacity',
  'stroke',
  'stroke-opacity',
  'stroke-width',
  'stroke-dasharray',
];
const TYPE = [
  'opacity',
  'fill',
  'stroke',
  'stroke-width',
  'stroke-linejoin',
  'paint-order',
  'font-family',
  'font-size',
  'font-weight',
  'font-style',
  'text-anchor',
];
const PROPERTIES: Record<string, string[]> = { g: ['opacity'], title: [], desc: [], text: TYPE, tspan: TYPE };
const INTERACTIVE = ['class', 'tabindex', 'role', 'aria-label', 'data-id', 'data-group'];
// XML 1.0 has no way to write control characters, even escaped.
const NOT_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** The drawing is put on the `canvas` for a moment, to take its styles. */
export function exportSvg(
  canvas: Element,
  { element, bounds }: Drawing,
  { title, warning }: Picture,
): string {
  const above = warning ? 2 * WARNING_SIZE : 0;
  const [x, y] = [bounds.x - MARGIN, bounds.y - MARGIN - above];
  const width = Math.max(bounds.width, (warning?.length ?? 0) * WARNING_SIZE * LETTER_WIDTH) + 2 * MARGIN;
  const height = bounds.height + 2 * MARGIN + above;
  const sheet = svg(
    'g',
    { class: 'print' },
    svg('rect', { class: 'paper', x, y, width, height }),
    warning ? svg('text', { x: bounds.x, y: y + MARGIN + WARNING_SIZE }, warning) : '',
    element,
  );
  canvas.append(sheet);
  const content = withInlineStyles(sheet);
  sheet.remove();
  const root = svg(
    'svg',
    { width, height, viewBox: `${x} ${y} ${width} ${height}` },
    svg('title', {}, title),
    content,
  );
  // Chromium does not pass this down from the root.
  for (const text of root.querySelectorAll('text')) {
    text.setAttributeNS('http://www.w3.org/XML/1998/namespace', 'xml:space', 'preserve');
  }
  return `${new XMLSerializer().serializeToString(root).replace(NOT_XML, '\uFFFD')}\n`;
}

function withInlineStyles(original: Element): Element {
  const copy = original.cloneNode(false) as Element;
  const style = getComputedStyle(original);
  INTERACTIVE.forEach((name) => copy.removeAttribute(name));
  for (const name of PROPERTIES[original.tagName] ?? PAINT) {
    copy.setAttribute(name, style.getPropertyValue(name));
  }
  for (const child of original.childNodes) {
    if (!(child instanceof Element)) {
      copy.append(child.cloneNode());
    } else if (!(child instanceof SVGGraphicsElement) || isDisplayed(child)) {
      copy.append(withInlineStyles(child));
    }
  }
  return copy;
}
