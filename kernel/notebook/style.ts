/** The style of a notebook as a page, on light and dark screens and on paper. */
export const PAGE_STYLE = `
:root {
  color-scheme: light dark;
  --text: #1f2328; --page: #fff; --panel: #f6f8fa; --rule: #d1d9e0; --quiet: #59636e; --trouble: #fff1f0;
  --keyword: #a626a4; --string: #1a7f37; --number: #0550ae; --name: #953800;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --text: #e6edf3; --page: #14181d; --panel: #1e242b; --rule: #3d444d; --quiet: #9198a1; --trouble: #3a1d1f;
    --keyword: #d2a8ff; --string: #7ee787; --number: #79c0ff; --name: #ffa657;
  }
}
body { margin: 0; color: var(--text); background: var(--page); font: 16px/1.55 system-ui, sans-serif; }
main { max-width: 56rem; margin: 0 auto; padding: 1rem 1.5rem 4rem; }
h1, h2, h3 { line-height: 1.25; margin: 1.5em 0 0.5em; break-after: avoid; }
pre, code { font-family: ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; font-size: 13px; }
pre { margin: 0.5rem 0; line-height: 1.45; white-space: pre-wrap; overflow-wrap: anywhere; }
:not(pre) > code { padding: 0.1em 0.3em; border-radius: 4px; background: var(--panel); font-size: 0.85em; }
pre:has(> code) { padding: 0.6rem 0.8rem; border: 1px solid var(--rule); border-radius: 6px; background: var(--panel); }
blockquote { margin-left: 0; padding-left: 1rem; border-left: 3px solid var(--rule); color: var(--quiet); }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2rem 0.7rem; border-bottom: 1px solid var(--rule); vertical-align: top; }
th { text-align: left; }
img { max-width: 100%; }
.output { margin: 0.5rem 0 1rem; padding: 0 0.8rem; overflow-x: auto; font-size: 14px; }
.output.prose { padding: 0; font-size: inherit; }
.output > img { background: #fff; break-inside: avoid; }
.trouble { padding: 0.5rem 0.8rem; background: var(--trouble); }
.katex-display { overflow: auto hidden; padding: 0.2rem 4px; }
.katex-display .tag { right: 4px !important; }
.hljs-keyword, .hljs-literal { color: var(--keyword); }
.hljs-string, .hljs-regexp { color: var(--string); }
.hljs-subst { color: var(--text); }
.hljs-number, .hljs-built_in { color: var(--number); }
.hljs-title { color: var(--name); }
.hljs-comment { color: var(--quiet); }
`;
