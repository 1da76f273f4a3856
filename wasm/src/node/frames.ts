// Cuts LSP's stream into messages. They stay bytes, so that the server can refuse one that is not JSON.

export class Frames {
  private chunks: Buffer[] = [];
  private size = 0;
  /** From the headers so far. */
  private length = 0;
  private inBody = false;

  /** Gives the messages that `chunk` completes. */
  add(chunk: Buffer): Buffer[] {
    this.chunks.push(chunk);
    this.size += chunk.length;
    if (this.inBody && this.size < this.length) {
      return [];
    }
    const messages: Buffer[] = [];
    let rest = Buffer.concat(this.chunks);
    for (;;) {
      const end = this.inBody ? this.length : rest.indexOf('\n') + 1;
      if (end === 0 || end > rest.length) {
        break;
      }
      if (this.inBody) {
        messages.push(rest.subarray(0, end));
        [this.length, this.inBody] = [0, false];
      } else {
        const line = rest.toString('latin1', 0, end);
        this.length ||= Number(/^Content-Length: (\d+)\r\n$/.exec(line)?.[1] ?? 0);
        this.inBody = this.length > 0 && line.trim() === '';
      }
      rest = rest.subarray(end);
    }
    [this.chunks, this.size] = [[rest], rest.length];
    return messages;
  }
}

export function framed(message: string): Buffer {
  return Buffer.from(`Content-Length: ${Buffer.byteLength(message)}\r\n\r\n${message}`);
}
