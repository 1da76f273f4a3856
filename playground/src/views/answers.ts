// The score of the answers in the program's comments, and exercises to answer.
import { messageOf } from '../../../web-shared/src/errors';
import type { Answers } from '../../../web-shared/src/protocol';
import { button, byId, html } from '../../../web-shared/webview/dom';
import { actionButton, bindCheckbox, bindMenu, type Choice } from '../page/controls';
import { tell } from '../page/notice';
import type { Opener } from '../page/opening';
import { type Commands, fileNameOf } from '../server/commands';
import { BLANK } from '../state/work';
import { keepCurrent, type Parts } from './live';

const MARKS = {
  right: 'right',
  wrong: 'wrong',
  follows: 'wrong only through another slip',
  unanswered: 'not answered',
};

export function setUpAnswers(
  { session, editor, server }: Parts,
  analyses: Promise<Choice[]>,
  commands: Commands,
  opener: Opener,
): void {
  const [remark, panel] = [byId('exercise-remark', HTMLElement), byId('answers', HTMLElement)];
  bindCheckbox(session, 'practice', 'practice');
  bindMenu(session, 'exercise-analysis', 'analysis', analyses);

  keepCurrent(session, 'answers', [], async () => {
    const answers = await server.request('tacls/answers', { textDocument: editor.identity() });
    if (!answers?.questions) {
      throw new Error('This program has no questions yet.');
    }
    showScore(answers);
  });

  /** `use` gives the remark to show. It is not called if the program has changed, for it would undo that. */
  async function exercise(more: string[], use: (text: string) => string): Promise<void> {
    const [{ work }, { uri }] = [session, editor];
    const convention = work.convention === BLANK.convention ? [] : [`--convention=${work.convention}`];
    const args = ['exercise', '--in-editor', `--analysis=${work.analysis}`, ...convention, ...more];
    const files = { [fileNameOf(work)]: work.text };
    let text = '';
    remark.textContent = 'Working…';
    try {
      const { status, messages } = await commands.run({ args, files, input: '' }, (part) => (text += part));
      if (editor.uri !== uri || session.work.text !== work.text) {
        throw new Error('The program changed meanwhile, so it was left alone.');
      }
      remark.textContent = status === 0 ? use(text) : messages;
    } catch (error) {
      remark.textContent = messageOf(error);
    }
    // On a low screen the remark lies below the fold.
    panel.scrollTop = remark.textContent ? panel.scrollHeight : 0;
  }
  session.watch(['text', 'language', 'analysis'], () => (remark.textContent = ''));

  button('new-exercise', () => {
    const { analysis, convention } = session.work;
    // tacls makes up programs with pointers only in TAC.
    const language = session.work.language === 'toy' && analysis !== 'points-to' ? 'toy' : 'tac';
    void exercise([`--language=${language}`], (text) => {
      const [{ work }, { id }] = [session, opener];
      // Its first line is a comment such as "Live variables, exercise 7."
      const title = /\w[^.\n]*/.exec(text)?.[0] ?? BLANK.title;
      opener.open({ ...BLANK, title, language, text, analysis, convention, tab: work.tab, practice: true });
      if (work.text.trim() !== '') {
        const back = actionButton('', 'Go back', () => opener.open(work, { id }));
        tell('This is a new exercise. Anything that you typed before is under Your work.', back);
      }
      return '';
    });
  });

  button('add-blanks', () => {
    void exercise([fileNameOf(session.work), '--keep-answers'], (text) => {
      if (text === session.work.text) {
        return 'No blanks are missing for this analysis.';
      }
      editor.replaceText(text);
      session.change({ practice: true });
      return 'Replace each ? with its set. Any answers that you had are still there.';
    });
  });
}

function showScore(answers: Answers): void {
  const marks = (Object.keys(MARKS) as (keyof typeof MARKS)[]).filter((mark) => answers[mark] > 0);
  const shares = marks.map((mark) => {
    const share = html('span', mark);
    share.style.flexGrow = String(answers[mark]);
    return share;
  });
  byId('score', HTMLElement).textContent = `${answers.right} of ${answers.questions} right`;
  byId('score-bar', HTMLElement).replaceChildren(...shares);
  byId('score-key', HTMLElement).replaceChildren(
    ...marks.map((mark) => html('li', mark, `${answers[mark]} ${MARKS[mark]}`)),
  );
}
