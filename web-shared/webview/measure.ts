const FONT_SIZE = 12;

export type Measure = (text: string) => number;

/** Measures in the canvas's own font, in which a character of any script may have any width. */
export function measureIn(canvas: Element): Measure {
  const context = document.createElement('canvas').getContext('2d');
  if (!context) {
    return (text) => text.length * FONT_SIZE;
  }
  context.font = `${FONT_SIZE}px ${getComputedStyle(canvas).fontFamily}`;
  // The solver's steps repeat the same rows many times.
  const widths = new Map<string, number>();
  return (text) => {
    const width = widths.get(text) ?? context.measureText(text).width;
    widths.set(text, width);
    return width;
  };
}
