import { Console } from 'node:console';
import { endsReply, type HostMessage, replyIdOf } from '../../api/protocol.ts';
import { RulieError } from '../../base/errors.ts';
import { findDataFolder } from '../../system/data-folder.ts';
import { encodeHostMessage, FrameReader } from '../../transport/frames.ts';
import { stayLinked } from '../engine/long-running.ts';

/** What a browser starts: frames on stdin and stdout, until stdin ends. */
export function runHost(): void {
  // One stray line from a library would end the connection.
  globalThis.console = new Console(process.stderr);

  let unanswered = 0;
  let isInputOver = false;
  const { link, end } = stayLinked({ folder: findDataFolder(), onMessage: write });

  function write(message: HostMessage): void {
    for (const frame of encodeHostMessage(message)) {
      process.stdout.write(frame);
    }
    unanswered -= endsReply(message) ? 1 : 0;
    if (isInputOver && unanswered <= 0) {
      end();
    }
  }

  function forward(request: unknown): void {
    try {
      link.send(request);
    } catch {
      // JSON can be parsed to a depth at which it cannot be written again for the engine.
      const { problem } = new RulieError('BAD_REQUEST', 'The request is nested too deeply.');
      write({ id: replyIdOf(request), error: problem });
    }
  }

  const reader = new FrameReader();
  process.stdin.on('data', (chunk: Buffer) => {
    for (const frame of reader.read(chunk)) {
      unanswered += 1;
      if ('fault' in frame) {
        write({ id: null, error: frame.fault.problem });
      } else {
        forward(frame.message);
      }
    }
  });
  process.stdin.on('end', () => {
    // A script that pipes requests in still wants its answers. Chrome allows two seconds.
    isInputOver = true;
    setTimeout(end, unanswered > 0 ? 1500 : 0);
  });
}
