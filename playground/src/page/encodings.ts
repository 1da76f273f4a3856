// Lets the user correct the guess at a file's encoding, by choosing the reading that looks right.
import type { Editor } from '../editor/editor';
import { tell } from './notice';

const SAMPLE_LENGTH = 28;
const ENCODINGS = {
  'windows-1252': 'Western, cp1252',
  'windows-1250': 'Central European, cp1250',
  'iso-8859-2': 'Central European, Latin-2',
  'windows-1257': 'Baltic, cp1257',
  'windows-1251': 'Cyrillic, cp1251',
  'koi8-r': 'Cyrillic, KOI8-R',
  ibm866: 'Cyrillic, cp866',
  'windows-1253': 'Greek, cp1253',
  'windows-1254': 'Turkish, cp1254',
  'windows-1255': 'Hebrew, cp1255',
  'windows-1256': 'Arabic, cp1256',
  'windows-874': 'Thai, cp874',
  'windows-1258': 'Vietnamese, cp1258',
  gb18030: 'Simplified Chinese, GBK',
  big5: 'Traditional Chinese, Big5',
  shift_jis: 'Japanese, Shift JIS',
  'euc-jp': 'Japanese, EUC-JP',
  'euc-kr': 'Korean, cp949',
};

/** The editor holds the guess. A file in Unicode needed none. */
export function offerEncodings(name: string, bytes: Uint8Array, editor: Editor): void {
  // UTF-16 and UTF-32 have zeros beside every plain letter.
  if (bytes.includes(0) || decoded(bytes, 'utf-8') !== undefined) {
    return;
  }
  const readings = Object.entries(ENCODINGS).flatMap(([encoding, title]) => {
    const text = decoded(bytes, encoding);
    return text === undefined ? [] : { title, text };
  });
  readings.unshift({ title: 'As guessed', text: editor.text });

  const menu = document.createElement('select');
  menu.ariaLabel = 'Encoding';
  menu.append(...readings.map(({ title, text }) => new Option(`${title}: ${sampleOf(text)}`)));
  let shown = editor.text;
  menu.addEventListener('change', () => {
    if (editor.text !== shown) {
      tell(`You have edited ${name}, so it was left alone. Open the file again to choose its encoding.`);
      return;
    }
    editor.replaceText(readings[menu.selectedIndex]?.text ?? shown);
    shown = editor.text;
    menu.focus();
  });
  tell(`The encoding of ${name} is a guess. If its letters look wrong, choose another.`, menu);
}

function decoded(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** From the first word that is not plain ASCII. */
function sampleOf(text: string): string {
  return (/[a-z]{0,12}\P{ASCII}.*/iu.exec(text)?.[0] ?? '').slice(0, SAMPLE_LENGTH);
}
