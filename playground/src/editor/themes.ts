// The editor's colours, for the grammars' scopes and the server's kinds of name.
import { editor } from 'monaco-editor/editor';

export type Theme = 'light' | 'dark';

const COLOURS: { tokens: string[]; light: string; dark: string }[] = [
  { tokens: ['comment'], light: '55705a', dark: '8fb090' },
  { tokens: ['keyword', 'keyword.control'], light: '9a1fb5', dark: 'd9a0f0' },
  { tokens: ['storage', 'constant.language', 'support.type'], light: '0a4fc4', dark: '7ab8ff' },
  { tokens: ['constant', 'enumMember'], light: '06704a', dark: 'a5dfb5' },
  { tokens: ['string'], light: 'a3341b', dark: 'f0ab8c' },
  { tokens: ['entity.name.type', 'entity.name.label', 'label'], light: '0b6e84', dark: '5fd4c4' },
  { tokens: ['entity.name.function', 'support.function', 'function'], light: '7a5410', dark: 'ead88f' },
  { tokens: ['', 'variable', 'parameter', 'keyword.operator'], light: '1c2128', dark: 'e2e6ec' },
];

/** Hints and unused code are fainter by default than a projector can show. */
const SURFACES = {
  'editor.background': { light: '#ffffff', dark: '#1b1e24' },
  'editorHoverWidget.background': { light: '#f7f9fc', dark: '#262b33' },
  'editorInlayHint.foreground': { light: '#0a5fd0', dark: '#8cc2ff' },
  'editorInlayHint.background': { light: '#0a5fd012', dark: '#8cc2ff18' },
  'editorUnnecessaryCode.opacity': { light: '#000000a8', dark: '#000000b8' },
};

export function useTheme(theme: Theme): void {
  editor.defineTheme('tacls', {
    base: theme === 'dark' ? 'vs-dark' : 'vs',
    inherit: true,
    rules: COLOURS.flatMap((colour) => colour.tokens.map((token) => ({ token, foreground: colour[theme] }))),
    colors: Object.fromEntries(Object.entries(SURFACES).map(([name, colour]) => [name, colour[theme]])),
  });
  editor.setTheme('tacls');
}
