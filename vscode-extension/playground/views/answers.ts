// The score of the answers in the program's comments, and exercises to answer.
import { messageOf } from '../../src/errors';
import type { Answers } from '../../src/protocol';
import { button, byId, html } from '../../webview/dom';
import { bindCheckbox, bindMenu, type Choice } from '../page/controls';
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
  const remark = byId('exercise-remark', HTMLElement);
  bindCheckbox(session, 'practice', 'practice');
  bindMenu(session, 'exercise-analysis', 'analysis', analyses);

  keepCurrent(session, 'answers', [], async () => {
    const answers = await server.request('tacls/answers', { textDocument: editor.identity() });
    if (!answers?.questions) {
      throw new Error('This program has no questions yet.');
    }
    showScore(answers);
  });

  async function exercise(more: string[], use: (text: string) => void): Promise<void> {
    const { work } = session;
    const convention = work.convention === BLANK.convention ? [] : [`--convention=${work.convention}`];
    let text = '';
    remark.textContent = 'Working…';
    try {
      const args = ['exercise', `--analysis=${work.analysis}`, ...convention, ...more];
      const { status, messages } = await commands.run(args, work, (output) => (text += output));
      remark.textContent = messages;
      if (status === 0) {
        use(text);
      }
    } catch (error) {
      remark.textContent = messageOf(error);
    }
  }

  button('new-exercise', () => {
    const { analysis, convention, tab } = session.work;
    const language = session.work.language === 'toy' ? 'toy' : 'tac';
    void exercise([`--language=${language}`], (text) =>
      opener.open({
        ...BLANK,
        title: 'An exercise',
        language,
        text,
        analysis,
        convention,
        tab,
        practice: true,
      }),
    );
  });

  button('add-blanks', () => {
    const { work } = session;
    void exercise([fileNameOf(work)], (text) => {
      if (session.work.text !== work.text) {
        throw new Error('The program has changed meanwhile, so no blanks were added.');
      }
      editor.replaceText(text);
      session.change({ practice: true });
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
