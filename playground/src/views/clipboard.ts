/** Call it straight from the click, with the text still to come: Safari lets a page copy only then. */
export async function copyWhenReady(text: Promise<string>): Promise<void> {
  const content = text.then((ready) => new Blob([ready], { type: 'text/plain' }));
  try {
    await navigator.clipboard.write([new ClipboardItem({ 'text/plain': content })]);
  } catch {
    // If there was no text to copy, that is the better reason.
    await content;
    throw new Error('The browser does not let the page copy. Use Export.');
  }
}
