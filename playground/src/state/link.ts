// Work as the fragment of an address, which a browser never sends to the host.
import { fromBase64, toBase64 } from '../../../web-shared/src/base64';
import { FORMAT_VERSION, readWork, type Work } from './work';

/** A short link can unpack to any size. */
export const MOST_BYTES = 2_000_000;
const LIMIT = `${MOST_BYTES / 1e6} MB`;
/** Whatever follows is from the sentence around the link, such as a full stop or a bracket. */
const FRAGMENT = /^#v(\d+)\.([\w+/-]*)/;

export function isLink(fragment: string): boolean {
  return FRAGMENT.test(fragment);
}

export async function fragmentOf(work: Work): Promise<string> {
  const json = new Blob([JSON.stringify(work)]);
  if (json.size > MOST_BYTES) {
    throw new Error(`This program is too large for a link, which holds ${LIMIT}.`);
  }
  const packed = await new Response(
    json.stream().pipeThrough(new CompressionStream('deflate')),
  ).arrayBuffer();
  const safeInAddresses = toBase64(new Uint8Array(packed)).replaceAll('+', '-').replaceAll('/', '_');
  return `#v${FORMAT_VERSION}.${safeInAddresses.replaceAll('=', '')}`;
}

/** Rejects with a message for the user. */
export async function workIn(fragment: string): Promise<Work> {
  const [, version = '', data = ''] = FRAGMENT.exec(fragment) ?? [];
  if (Number(version) > FORMAT_VERSION) {
    throw new Error('This link was made by a newer playground, so it cannot be opened here.');
  }
  const json = await unpacked(data).catch(() => '');
  if (json === undefined) {
    throw new Error(`This link holds more than ${LIMIT}, so it was not opened.`);
  }
  const work = readWork(parsed(json));
  if (!work) {
    throw new Error('This link is damaged. Perhaps its end was cut off when it was copied.');
  }
  return work;
}

export function parsed(json: string | null): unknown {
  try {
    return JSON.parse(json ?? '');
  } catch {
    return undefined;
  }
}

/** Gives nothing if there is too much. */
async function unpacked(data: string): Promise<string | undefined> {
  const packed = new Blob([fromBase64(data.replaceAll('-', '+').replaceAll('_', '/'))]);
  const reader = packed.stream().pipeThrough(new DecompressionStream('deflate')).getReader();
  const chunks: BlobPart[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > MOST_BYTES) {
      await reader.cancel();
      return undefined;
    }
    chunks.push(next.value);
  }
  return new Blob(chunks).text();
}
