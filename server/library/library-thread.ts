import { parentPort } from 'node:worker_threads';
import { Refusal } from '../refusal';
import { readLibrary } from './read-library';
import type { LibraryReply, LibraryRequest } from './types';

function reply({ database, query }: LibraryRequest): LibraryReply {
  try {
    return { answer: readLibrary(database, query) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { refusal: { code: error.code, message: error.message } };
  }
}

parentPort?.on('message', (request: LibraryRequest) => parentPort?.postMessage(reply(request)));
