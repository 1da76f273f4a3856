// Fetches the runtime's files, and nothing else.

/** The size of each file, from the build. A host may compress them, or give no length. */
declare const FILE_SIZES: Record<string, number>;

const PROGRESS_STEPS = 100;

/**
 * Afterwards `fetch` gives these files from memory, once each, and reaches nothing else. So Pyodide gets
 * the media type that it needs, whatever the host has said.
 */
export async function download(
  base: string,
  progress: (loaded: number, total: number) => void,
): Promise<void> {
  const total = Object.values(FILE_SIZES).reduce((sum, size) => sum + size);
  let [loaded, reported] = [0, 0];
  const count = (bytes: number) => {
    loaded += bytes;
    if (loaded === total || loaded - reported > total / PROGRESS_STEPS) {
      progress((reported = loaded), total);
    }
  };
  progress(0, total);
  const files = new Map(
    await Promise.all(
      Object.entries(FILE_SIZES).map(async ([name, size]) => {
        const url = new URL(name, base).href;
        const data = await read(url, size, count).catch((error: unknown) => {
          throw new Error(`${name} could not be loaded: ${(error as Error).message}`);
        });
        return [url, data] as const;
      }),
    ),
  );
  globalThis.fetch = (target) => {
    const url = new Request(target).url;
    const data = files.get(url);
    files.delete(url);
    return data
      ? Promise.resolve(new Response(data, { headers: { 'Content-Type': 'application/wasm' } }))
      : Promise.reject(new Error(`${url} is no part of tacls`));
  };
}

async function read(
  url: string,
  size: number,
  count: (bytes: number) => void,
): Promise<Uint8Array<ArrayBuffer>> {
  const response = await fetch(url);
  if (!response.ok || !response.body) {
    throw new Error(`the host answered with status ${response.status}`);
  }
  const [data, reader] = [new Uint8Array(size), response.body.getReader()];
  let filled = 0;
  for (let part = await reader.read(); !part.done && filled <= size; part = await reader.read()) {
    if (filled + part.value.length <= size) {
      data.set(part.value, filled);
      count(part.value.length);
    }
    filled += part.value.length;
  }
  if (filled !== size) {
    throw new Error('it is damaged, or belongs to another version');
  }
  return data;
}
