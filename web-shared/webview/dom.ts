// Small helpers for building the page. Strings become text nodes, never markup.

export function byId<T extends Element>(id: string, type: new () => T): T {
  const element = document.getElementById(id);
  if (!(element instanceof type)) {
    throw new Error(`The page has no #${id}`);
  }
  return element;
}

export function button(id: string, onClick: () => void): HTMLButtonElement {
  const element = byId(id, HTMLButtonElement);
  element.addEventListener('click', onClick);
  return element;
}

export function html(
  tag: keyof HTMLElementTagNameMap,
  className: string,
  ...children: (Node | string)[]
): HTMLElement {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

export function isDisplayed(element: Element): boolean {
  return getComputedStyle(element).display !== 'none';
}

/** The value of `attribute` on `target`, or on the nearest element around it that has one. */
export function numberAround(target: EventTarget | null, attribute: string): number | undefined {
  const value =
    target instanceof Element ? target.closest(`[${attribute}]`)?.getAttribute(attribute) : undefined;
  return value ? Number(value) : undefined;
}

export function svg<K extends keyof SVGElementTagNameMap>(
  tag: K,
  attributes: Record<string, string | number> = {},
  ...children: (Node | string)[]
): SVGElementTagNameMap[K] {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}
