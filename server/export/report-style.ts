import { Markup } from './markup';

/** The dashboard's light theme, for paper. */
export const REPORT_STYLE = new Markup(`
:root { color-scheme: light; --ink: #141a23; --muted: #505b6c; --line: #dae0e8; --tone: var(--ink); --wash: #eef1f5; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { margin: 0 auto; padding: 32px 24px; max-width: 860px; color: var(--ink); background: #fff;
  font: 14px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 24px; line-height: 1.25; }
h2 { margin: 28px 0 10px; padding-bottom: 4px; border-bottom: 1px solid var(--line); font-size: 16px; }
h3 { margin: 14px 0 4px; font-size: 14px; }
h1, h2, h3 { break-after: avoid; }
p, ul, ol { margin: 4px 0; }
ul, ol { padding: 0; list-style: none; }
li, tr, .timeline { break-inside: avoid; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 3px 12px 3px 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
th, .muted, dt, footer { color: var(--muted); font-weight: 400; }
th, dt, footer, .paths, .legend { font-size: 12px; }
a { color: inherit; }
article + article, table + article { margin-top: 40px; padding-top: 24px; border-top: 3px solid var(--ink); break-before: page; }
footer { margin-top: 32px; }
.number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.paths { font-family: ui-monospace, monospace; white-space: pre-wrap; }
.clean, .met { --tone: #136b33; --wash: #e6f5ea; }
.warnings, .stalled { --tone: #944c00; --wash: #fdf1dc; }
.failed, .missed { --tone: #b61e2c; --wash: #fce9ea; }
.pass-1 { --tone: #095eb8; } .pass-2 { --tone: #6840d4; } .pass-4 { --tone: #046c60; }
.toned { color: var(--tone); font-weight: 600; white-space: nowrap; }
.verdict { display: inline-block; margin: 0 10px 4px 0; padding: 1px 12px; border-radius: 8px; color: #fff; background: var(--tone); }
.label { display: inline-block; margin: 4px 6px 0 0; padding: 0 8px; border-radius: 10px; background: #eef1f5; font-size: 12px; }
.finding { margin: 8px 0; padding: 8px 12px; border-left: 4px solid var(--tone); border-radius: 4px; background: var(--wash); }
.finding strong { color: var(--tone); }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(96px, 1fr)); gap: 8px; margin: 16px 0 0; }
dd { margin: 0; font-size: 18px; font-weight: 600; }
.timeline { display: flex; margin-bottom: 8px; }
.names { flex: none; width: 170px; padding-top: 22px; }
.names div { display: flex; justify-content: space-between; height: 28px; padding-right: 12px; line-height: 28px; white-space: nowrap; }
.plot { position: relative; flex: 1; height: 130px; margin-right: 10px; }
.plot > * { position: absolute; top: 22px; height: 84px; min-width: 2px; }
.plot .tick { top: 0; height: 106px; min-width: 0; padding-left: 3px; border-left: 1px solid var(--line);
  color: var(--muted); font-size: 11px; white-space: nowrap; }
.plot .bar { height: 16px; margin-top: 6px; border-radius: 3px; background: var(--tone); }
.plot .pause { overflow: hidden; border: 1px dashed var(--tone); color: var(--tone); background: rgba(255, 255, 255, 0.8);
  font-size: 11px; line-height: 82px; text-align: center; white-space: nowrap; }
.plot .budget { margin-left: -1px; border-left: 2px dashed var(--tone); }
.plot .mark { top: 110px; margin-left: -9px; }
.mark, .plot .mark { display: inline-block; width: 18px; height: 18px; border-radius: 9px; color: #fff; background: var(--ink);
  font-size: 10px; line-height: 18px; text-align: center; }
.legend li { margin-top: 2px; }
.share { height: 10px; margin-top: 5px; border-radius: 2px; background: var(--muted); }
@media (max-width: 560px) { .names { width: 80px; } .names .muted { display: none; } }
@page { margin: 14mm; }
@media print { body { padding: 0; max-width: none; font-size: 12px; } }
`);
