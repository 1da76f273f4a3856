// Times the playground in Chromium on the typing benchmark's 120 lines of toy, and watches its memory.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, Page } from 'playwright-core';
import { fragmentOf } from '../src/state/link';
import { BLANK } from '../src/state/work';
import { launchChromium } from '../../web-shared/test/harness/chromium';
import { Host } from '../../web-shared/test/harness/host';
import { REPOSITORY_ROOT, runScript } from '../../web-shared/scripts/exec';
import { buildPlayground, PLAYGROUND } from './build';

const [STARTS, TIMED_EDITS, PAUSE_MS] = [5, 80, 100];
const LONGEST = 20;
const EDITS = Number(process.argv[2] ?? 5000);
const PROGRAM = `from benchmarks.shapes import *
import json
text = generate("toy", SHAPES[0])
line, marked = text.split("\\n").index(MARK["toy"]), MARK["toy"] + " // edit 0"
print(json.dumps({"text": text.replace(MARK["toy"], marked), "line": line, "character": len(marked)}))`;

const NATIVE = `from benchmarks.built_in_python import *
with tempfile.TemporaryDirectory() as folder:
    start = start_up(SERVE, folder)
    with Wire(SERVE) as wire:
        print([1000 * start, 1000 * Typist(wire.start(), folder, "toy", SHAPES[0]).latency(8, PAUSE)])`;

/** Runs in the page. `answered` gives how long the first diagnostics for the last text took. */
const STOPWATCH = `window.answered = new Promise((first) => {
  let [version, asked, answer] = [1, 0, first];
  window.Worker = class extends Worker {
    constructor(...all) {
      super(...all);
      this.addEventListener('message', ({ data }) => {
        if (data.method === 'textDocument/publishDiagnostics' && data.params.version === version) {
          answer(performance.now() - asked);
        }
      });
    }
    postMessage(message, ...rest) {
      if (message.method === 'textDocument/didChange') {
        [version, asked] = [message.params.textDocument.version, performance.now()];
        window.answered = new Promise((next) => (answer = next));
      }
      super.postMessage(message, ...rest);
    }
  };
});`;

function python(script: string): unknown {
  return JSON.parse(
    execFileSync(process.env.PYTHON ?? 'python3', ['-c', script], { cwd: REPOSITORY_ROOT, encoding: 'utf8' }),
  );
}

function median(times: number[]): string {
  return (times.sort((a, b) => a - b)[times.length >> 1] ?? NaN).toFixed(1);
}

async function megabytes(browser: Browser): Promise<number> {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
  const resident = (id: number) => /VmRSS:\s*(\d+)/.exec(fs.readFileSync(`/proc/${id}/status`, 'utf8'))?.[1];
  const pages = processInfo.filter(({ type }) => type === 'renderer');
  return Math.round(Math.max(...pages.map(({ id }) => Number(resident(id)))) / 1024);
}

/** Types digits into a comment on the marked line, and takes them back again. */
async function edit(page: Page, count: number): Promise<number> {
  const isFull = count % (2 * LONGEST) >= LONGEST;
  await page.keyboard.press(isFull ? 'Backspace' : String(Math.floor(Math.random() * 10)));
  return page.evaluate<number>('answered');
}

async function measure(browser: Browser, link: string): Promise<void> {
  const visit = async () => {
    const page = await browser.newPage();
    await page.addInitScript(STOPWATCH);
    await page.goto(link);
    return { page, time: await page.evaluate<number>('answered') };
  };
  const [starts, natives]: [number[], [number, number][]] = [[], []];
  while (starts.length < STARTS) {
    const { page, time } = await visit();
    starts.push(time);
    await page.close();
    natives.push(python(NATIVE) as [number, number]);
  }
  const native = (figure: 0 | 1) => `${median(natives.map((each) => each[figure]))} ms on Python`;
  console.log(`A first visit, to its first diagnostics: ${median(starts)} ms, and ${native(0)}`);

  const { page } = await visit();
  await page.getByText('Works offline').waitFor();
  await page.locator('#editor').getByRole('textbox').focus();
  const times = [];
  while (times.length < TIMED_EDITS) {
    await sleep(PAUSE_MS);
    times.push(await edit(page, times.length));
  }
  console.log(`An edit: ${median(times)} ms, and ${native(1)}`);
  for (let count = TIMED_EDITS; count <= EDITS; count++) {
    await edit(page, count);
    if (count % (EDITS / 10) === 0) {
      console.log(`After ${count} edits: ${await megabytes(browser)} MB`);
    }
  }
}

runScript(async () => {
  const fragment = await fragmentOf({ ...BLANK, ...(python(PROGRAM) as object), language: 'toy' });
  await buildPlayground();
  const [host, browser] = [new Host(PLAYGROUND), await launchChromium()];
  try {
    await host.start();
    await measure(browser, host.address + fragment);
  } finally {
    await browser.close();
    host.stop();
  }
});
