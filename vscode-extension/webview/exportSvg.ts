// The drawing as a file that looks the same outside VS Code, where the theme's variables do not exist.
import { isDisplayed, svg } from './dom';
import type { Drawing } from './picture';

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

export function exportSvg(drawing: Drawing, title: string, warning?: string | null): string {
  // The cursor and the focus are no part of the picture.
  document.body.classList.add('exporting');
  const content = withInlineStyles(drawing.element);
  document.body.classList.remove('exporting');

  const { bounds } = drawing;
  const above = warning ? 2 * WARNING_SIZE : 0;
  const [x, y] = [bounds.x - MARGIN, bounds.y - MARGIN - above];
  const width = Math.max(bounds.width, (warning?.length ?? 0) * WARNING_SIZE * LETTER_WIDTH) + 2 * MARGIN;
  const height = bounds.height + 2 * MARGIN + above;
  const background = svg('rect', {
    x,
    y,
    width,
    height,
    fill: getComputedStyle(document.body).backgroundColor,
  });
  const viewBox = `${x} ${y} ${width} ${height}`;
  const root = svg('svg', { width, height, viewBox }, svg('title', {}, title), background, content);
  if (warning) {
    const font = {
      'font-family': 'monospace',
      'font-size': WARNING_SIZE,
      fill: getComputedStyle(document.body).color,
    };
    background.after(svg('text', { x: bounds.x, y: y + MARGIN + WARNING_SIZE, ...font }, warning));
  }
  root.setAttributeNS('http://www.w3.org/XML/1998/namespace', 'xml:space', 'preserve');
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
