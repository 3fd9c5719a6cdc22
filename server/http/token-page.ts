import type { IncomingMessage, ServerResponse } from 'node:http';
import { CHALLENGE } from './failure';

const STYLE = `
body { margin: 0; background: #0c0f14; color: #e8ecf2; font: 16px/1.4 sans-serif }
form { max-width: 420px; margin: 48px auto; padding: 0 16px }
h1 { font-size: 22px }
input, button { box-sizing: border-box; width: 100%; height: 48px; margin: 4px 0 12px; border-radius: 8px; font: inherit }
input { padding: 0 12px; border: 1px solid #9aa5b5; background: #1b212b; color: inherit }
button { border: 0; background: #5cb3ff; color: #0c0f14; font-weight: bold }
[role=alert] { color: #ff8080 }`;

/** Asks a browser for the token. The form leads back to the same path with `?token=`, and needs no script. */
export function sendTokenPage({ url = '' }: IncomingMessage, response: ServerResponse): void {
  const wasWrong = /[?&]token=/.test(url);
  const headers = { 'Content-Type': 'text/html; charset=utf-8', 'Cache-Control': 'no-store' };
  response.writeHead(401, { ...headers, 'WWW-Authenticate': CHALLENGE }).end(`<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<link rel="icon" href="data:,"><title>Syncscope</title><style>${STYLE}</style></head>
<body><div role="main"><form><h1>Syncscope needs its token</h1>
<p>It is in the URL that the server printed when it started, unless it was chosen with --token.</p>
${wasWrong ? '<p role="alert">That token is wrong.</p>' : ''}
<label>Token <input name="token" required autofocus autocomplete="off" autocapitalize="off" spellcheck="false"></label>
<button>Open</button></form></div></body></html>
`);
}
