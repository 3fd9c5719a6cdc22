#!/usr/bin/env node
import { startProbe } from '../engine/volume/probe';

// A sync's first step needs the volume process, which takes as long to start as the rest takes to load.
if (process.argv.includes('sync')) startProbe();
void import('./program').then(({ runProgram }) => runProgram());
