// Teaches Monaco tacls's languages, from the grammars and settings that VS Code uses.
import { languages as registry } from 'monaco-editor/editor';
import * as oniguruma from 'vscode-oniguruma';
import * as textmate from 'vscode-textmate';
import { asset, languages } from '../built';
import type { Language } from '../contents';

const LINE_TIME_LIMIT_MS = 100;

export function registerLanguages(): void {
  const grammars = new textmate.Registry({
    // From bytes, since not every host names the type of a .wasm file rightly.
    onigLib: fetch(asset('onig.wasm'))
      .then((response) => response.arrayBuffer())
      .then((bytes) => oniguruma.loadWASM(bytes))
      .then(() => oniguruma),
    loadGrammar(scope) {
      const language = languages.find(({ scopeName }) => scopeName === scope);
      return Promise.resolve(language && textmate.parseRawGrammar(language.grammar, 'grammar.json'));
    },
  });
  for (const language of languages) {
    registry.register({ id: language.id });
    registry.setLanguageConfiguration(language.id, configurationOf(language));
    registry.registerTokensProviderFactory(language.id, {
      create: () => grammars.loadGrammar(language.scopeName).then((grammar) => grammar && tokeniser(grammar)),
    });
  }
}

function tokeniser(grammar: textmate.IGrammar): registry.TokensProvider {
  return {
    getInitialState: () => textmate.INITIAL,
    tokenize(line, state) {
      const { tokens, ruleStack } = grammar.tokenizeLine(
        line,
        state as textmate.StateStack,
        LINE_TIME_LIMIT_MS,
      );
      const innermost = (scopes: string[]) =>
        scopes.findLast((scope) => !/^(punctuation|meta)/.test(scope)) ?? '';
      return {
        tokens: tokens.map(({ startIndex, scopes }) => ({ startIndex, scopes: innermost(scopes) })),
        endState: ruleStack,
      };
    },
  };
}

/** VS Code's files write a regular expression as text, and a pair of brackets as a list. */
function configurationOf({ configuration }: Language): registry.LanguageConfiguration {
  return JSON.parse(configuration, (key, value: unknown) => {
    if (key.endsWith('Pattern')) {
      const { pattern, flags } = (typeof value === 'string' ? { pattern: value } : value) as {
        pattern: string;
        flags?: string;
      };
      return new RegExp(pattern, flags);
    }
    return key === 'surroundingPairs'
      ? (value as string[][]).map(([open, close]) => ({ open, close }))
      : value;
  }) as registry.LanguageConfiguration;
}
