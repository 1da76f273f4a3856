import assert from 'node:assert/strict';
import { test } from 'node:test';
import { windowsDisks } from '../../src/node/disks';
import { framed, Frames } from '../../src/node/frames';

test('messages are found however the stream is cut', () => {
  const messages = ['{"a":"é😀\\r\\n"}', '\r\n', '{}'];
  const stream = Buffer.concat([Buffer.from('Content-Type: any\r\n'), ...messages.map(framed)]);
  for (let size = 1; size <= stream.length; size++) {
    const [frames, found] = [new Frames(), [] as string[]];
    for (let at = 0; at < stream.length; at += size) {
      found.push(...frames.add(stream.subarray(at, at + size)).map(String));
    }
    assert.deepEqual(found, messages);
  }
});

test('a Windows drive or share is mounted once, when a path leads to it', () => {
  const mounts: string[][] = [];
  const disks = windowsDisks(
    (...mount) => mounts.push(mount),
    (file) => ['c:\\', '\\\\host\\share\\', 'week'].includes(file),
  );
  assert.equal(disks.reveal('c:\\a b\\c.tac'), '/c:/a b/c.tac');
  assert.equal(disks.argument('c:/d.tac'), '/c:/d.tac');
  assert.equal(disks.argument('\\\\host\\share\\e.tac'), '/host/share/e.tac');
  assert.equal(disks.reveal('z:\\gone.tac'), '/z:/gone.tac');
  assert.deepEqual(mounts, [
    ['c:\\', '/c:'],
    ['\\\\host\\share\\', '/host/share'],
  ]);
  assert.equal(disks.argument('week\\f.tac'), 'week/f.tac');
  assert.equal(disks.argument('--input=1\\n2'), '--input=1\\n2');
});
