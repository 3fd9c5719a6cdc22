// The only process that touches a mediastore. It may block, hang or run out of memory: its parent watches from outside.
import { writeSync } from 'node:fs';
import { Refusal } from '../../refusal';
import { Presence } from './presence';
import { REPLY_FD, onMessages, type FromChild, type ToChild } from './protocol';
import { QUESTIONS } from './questions';
import { TaskRunner } from './task-runner';

let presence: Presence | undefined;
let runner: TaskRunner | undefined;

/** Blocks while the parent is behind. Nothing is held back, so silence means that the very next call hangs. */
function send(message: FromChild): void {
  const line = `${JSON.stringify(message)}\n`;
  writeSync(REPLY_FD, line);
}

async function answer({ key, question, args }: Extract<ToChild, { task: 'ask' }>): Promise<void> {
  const find = QUESTIONS[question as keyof typeof QUESTIONS] as (...args: unknown[]) => Promise<unknown>;
  try {
    send(['answer', key, await find(...args)]);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    send(['refusal', key, error.message]);
  }
}

onMessages<ToChild>(process.stdin, (message) => {
  if (message.task === 'ask') {
    void answer(message);
  } else if (message.task === 'drop') {
    runner?.drop();
    send(['dropped']);
  } else if (message.task === 'mount') {
    presence ??= new Presence(message.mount);
    runner = new TaskRunner(message.mount, presence, send);
  } else {
    runner?.add(message);
  }
});
// The parent has gone. An orderly exit would wait for calls that may never return.
process.stdin.on('close', () => process.kill(process.pid, 'SIGKILL'));
// Ctrl-C and a service manager signal the whole group, and the parent has to end its sync first.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
send(['ready']);
