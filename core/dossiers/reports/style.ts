import { Markup } from '../../files/markup.js';

export const REPORT_STYLE = new Markup(`
:root { --ink: #1c2430; --soft: #5a6575; --line: #e1e5ea; --accent: #1f6f6b; --wash: #f3f7f6; }
* { box-sizing: border-box; print-color-adjust: exact; }
body { margin: 0 auto; max-width: 60rem; padding: 3rem 1.5rem; color: var(--ink); background: #fff; overflow-wrap: anywhere;
  font: 15px/1.5 system-ui, -apple-system, 'Segoe UI', Roboto, 'Liberation Sans', sans-serif; }
h1 { margin: .2rem 0; font: 600 2.5rem/1.15 Georgia, 'Liberation Serif', serif; }
h2 { margin: 0; font: 600 1.45rem/1.3 Georgia, 'Liberation Serif', serif; break-after: avoid; }
h3, th, dt, .kicker { font-size: .75rem; font-weight: 600; letter-spacing: .05em; text-transform: uppercase; color: var(--soft); }
h3 { margin: 0 0 .5rem; break-after: avoid; }
a { color: var(--accent); font-weight: 600; text-decoration: none; }
p { margin: .5rem 0; }
section { margin-top: 2.25rem; padding-top: 1.25rem; border-top: 1px solid var(--line); }
small, .basis, footer { color: var(--soft); font-size: .85rem; }
small { display: block; }
.basis { margin: .1rem 0 1rem; break-after: avoid; }
.tagline { color: var(--soft); font-size: 1.1rem; }
.flag { padding: .1rem .5rem; border-radius: 1rem; background: #fdf0d5; color: #7a4b00; font: 600 .75rem system-ui, sans-serif; vertical-align: middle; }
.notice { padding: .6rem 1rem; border-radius: .4rem; background: #fdf0d5; }
.figures, .columns { display: grid; gap: 1.25rem 2rem; grid-template-columns: repeat(auto-fit, minmax(13rem, 1fr)); margin: 1.25rem 0; }
.figures { gap: .75rem; grid-template-columns: repeat(auto-fit, minmax(7.5rem, 1fr)); }
.figures div { padding: .8rem 1rem; border-radius: .5rem; background: var(--wash); }
.figures b { font-size: 1.6rem; line-height: 1.2; }
dl { display: grid; grid-template-columns: minmax(7rem, 11rem) 1fr; gap: .35rem 1rem; margin: 1rem 0 0; align-items: baseline; }
dd { margin: 0; }
.bar { display: grid; grid-template-columns: 6.5rem 1fr 2.6rem; gap: .5rem; align-items: center; margin: .2rem 0; font-size: .85rem; }
.bar i { display: block; height: .6rem; min-width: 2px; border-radius: 2px; background: var(--accent); }
.bar b { text-align: right; font-weight: 400; font-variant-numeric: tabular-nums; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: .45rem .75rem .45rem 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
th, .short { white-space: nowrap; }
tr:last-child td { border: 0; }
ul { margin: 0; padding: 0; list-style: none; }
li { margin-bottom: .45rem; }
tr, li, .chart, .figures { break-inside: avoid; }
footer { margin-top: 3rem; }
@page { margin: 16mm; }
@media print { body { padding: 0; font-size: 12px; } }
`);
