// Checks the built dashboard against what a head unit's browser can parse, and what the kiosk may weigh.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'acorn';
import { ROOT } from './checkout.js';

const KIOSK_BUDGET_KB = 220;

const STATIC = join(ROOT, '.next/static');
const files = readdirSync(STATIC, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.js'));
const kioskHtml = readFileSync(join(ROOT, '.next/server/app/kiosk.html'), 'utf8');
const inline = Array.from(kioskHtml.matchAll(/<script>(.*?)<\/script>/gs), (match) => match[1]).join(';\n');
const scripts = new Map(files.map((name) => [name, readFileSync(join(STATIC, name), 'utf8')]));

/** @type {string[]} */
const failures = [];
for (const [name, text] of [...scripts, /** @type {const} */ (['the scripts inside kiosk.html', inline])]) {
  try {
    parse(text, { ecmaVersion: 2020 });
  } catch (error) {
    failures.push(`${name} is not ES2020: ${String(error)}`);
  }
}

// A browser that knows modules leaves the polyfills alone.
const asked = kioskHtml.replace(/<script[^>]* noModule[^>]*>/g, '');
const fetched = [...scripts].filter(([name]) => asked.includes(name.replaceAll('\\', '/'))).map(([, text]) => text);
const kioskKb = Math.round([inline, ...fetched].reduce((sum, text) => sum + gzipSync(text).length, 0) / 1000);
if (fetched.length === 0) failures.push('kiosk.html names none of the built scripts.');
if (kioskKb > KIOSK_BUDGET_KB) failures.push(`/kiosk loads ${kioskKb} KB of gzipped script, over ${KIOSK_BUDGET_KB}.`);

console.log(failures.join('\n') || `${files.length} scripts parse as ES2020. /kiosk loads ${kioskKb} KB, gzipped.`);
if (failures.length > 0) process.exit(1);
