// Hosts the shared panel: the flow graph, its stepper, and the other graphs.
import { exportName } from '../../../web-shared/src/exports';
import type { FromWebview, Query, ToWebview } from '../../../web-shared/src/panel/messages';
import { Presenter } from '../../../web-shared/src/panel/presenter';
import { SSA_FORMS } from '../../../web-shared/src/ssaForms';
import { byId } from '../../../web-shared/webview/dom';
import { asset } from '../built';
import type { Editor } from '../editor/editor';
import { download } from '../page/files';
import { BLANK, type Work } from '../state/work';
import { copyWhenReady } from './clipboard';
import { type Parts, PROGRAM } from './live';

const SETTINGS = PROGRAM.filter((field) => field !== 'text');

export function setUpGraphs({ session, editor, server }: Parts, onLoad: (frame: Window) => void): void {
  const frame = byId('panel', HTMLIFrameElement);
  const post = (message: ToWebview) => frame.contentWindow?.postMessage(message, location.origin);
  const restore = () => post({ type: 'restore', query: queryOf(session.work), step: session.work.step });
  /** The panel begins by announcing a view of its own, which must not replace the work's. */
  let isListening = false;

  const presenter = new Presenter<Editor>(server, {
    isVisible: () => session.work.tab === 'graphs',
    subject: () => ({ document: editor, cursor: editor.cursor }),
    textOf: () => session.work.text,
    post(message) {
      const isOfOtherWork = message.type === 'scene' && message.scene.uri !== editor.identity().uri;
      if (!isOfOtherWork) {
        post(message);
      }
    },
    setTitle: (title) => (frame.title = title),
    select(_, range, focusEditor) {
      editor.select(range);
      if (focusEditor) {
        editor.focus();
      }
    },
    save: (_, { text, words, format }) =>
      download(exportName(session.work.title, words, format.extension), text, format.type),
    copy: copyWhenReady,
  });

  window.addEventListener('message', ({ source, origin, data }: MessageEvent<FromWebview>) => {
    if (!source || source !== frame.contentWindow || origin !== location.origin) {
      return;
    }
    if (!isListening) {
      isListening = true;
      onLoad(source);
      restore();
      return;
    }
    if (data.type === 'query') {
      session.change(fieldsOf(data.query));
    } else if (data.type === 'step') {
      session.change({ step: data.step });
    }
    void presenter.receive(data);
  });

  // The panel may still be laying out the last program, whose picture would take the new work's step.
  session.onOpen(() => isListening && post({ type: 'notice', text: 'Loading…' }));
  // The other tabs choose the analysis too.
  session.watch(['tab'], () => isListening && session.work.tab === 'graphs' && restore());
  session.onChange(['text', 'line', 'character'], () => presenter.follow());
  session.onChange(SETTINGS, () => presenter.askAgain());
  server.onState(({ kind }) => kind === 'ready' && presenter.askAgain());
  frame.src = asset('panel.html');
}

function queryOf({ view, stepping, analysis, registers, simplify, form }: Work): Query {
  const options = {
    registers: registers || undefined,
    simplify,
    form: SSA_FORMS.find((each) => each.form === form)?.form,
  };
  return { view, stepping, analysis, options };
}

function fieldsOf({ view, stepping, analysis, options }: Query): Partial<Work> {
  const { registers = 0, simplify = false, form = BLANK.form } = options;
  return { view, stepping, analysis, registers, simplify, form };
}
