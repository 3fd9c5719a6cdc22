#!/usr/bin/env node
import { LocalSync } from '../engine/local-sync';

// A sync's volume thread takes as long to get ready as all the rest, so it starts before the rest is loaded.
const host = process.argv[2] === 'sync' ? new LocalSync() : undefined;
void import('./program').then(({ runProgram }) => runProgram(host));
