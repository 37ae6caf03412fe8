export const COLORS = {
  frame: '#8ab4f8',
  dispatch: '#fbc862',
  budget: '#f28b82',
  added: '#81c995',
  removed: '#d7aefb',
  dim: '#a3abba',
  line: '#ffffff1c',
};

/**
 * The overlay's CSS. The `.u-` rules are the few that uPlot needs. They are included here so that
 * users do not have to import a style sheet.
 */
export const STYLES = `
:host { all: initial; display: block; }
:host([data-floating]) { position: fixed; top: 8px; right: 8px; z-index: 2147483647; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }

details {
  border-radius: 8px; background: #14171ff2; color: #e8eaed; color-scheme: dark;
  font: 11px/1.45 ui-monospace, Menlo, Consolas, monospace; font-variant-numeric: tabular-nums;
}
:host([data-floating]) details[open] {
  width: min(340px, 100vw - 16px); max-height: calc(100vh - 16px); overflow-y: auto;
}
summary { padding: 7px 10px; cursor: pointer; white-space: nowrap; }
summary span { margin-left: 8px; }
section, .stack { display: grid; grid-template-columns: minmax(0, 1fr); gap: 7px; }
section { padding: 8px 10px 10px; }
p, figure { margin: 0; overflow-wrap: anywhere; }
figcaption { display: flex; gap: 12px; }
nav { display: flex; gap: 6px; }
input { width: 100%; min-width: 0; margin: 0; }
input[type=search] {
  padding: 4px 8px; border: 1px solid ${COLORS.line}; border-radius: 4px;
  background: #0c0e13; color: inherit; font: inherit;
}
input + button { flex: 0 0 72px; }
button {
  flex: auto; padding: 4px 8px; border: 1px solid ${COLORS.line}; border-radius: 4px;
  background: #262b38; color: inherit; font: inherit; cursor: pointer;
}
button:hover { background: #343b4c; }
:focus-visible { outline: 2px solid ${COLORS.frame}; outline-offset: -1px; }
h3 { margin: 2px 0 3px; border-bottom: 1px solid ${COLORS.line}; color: ${COLORS.dim}; font: inherit; overflow-wrap: anywhere; }

header { display: flex; justify-content: space-between; margin: 0 10px; border-bottom: 1px solid ${COLORS.line}; }
header button { flex: none; padding: 4px 7px; border: 0; border-radius: 4px 4px 0 0; background: none; color: ${COLORS.dim}; }
[role=tablist] { display: flex; flex-wrap: wrap; }
[role=tab][aria-selected=true] { box-shadow: inset 0 -2px ${COLORS.frame}; color: inherit; }

.chips { display: flex; flex-wrap: wrap; gap: 3px; max-height: 200px; overflow-y: auto; }
.chips:empty, .leaks:empty { display: none; }
.chips button { flex: none; max-width: 100%; padding: 1px 6px; border-radius: 9px; overflow: hidden; text-overflow: ellipsis; }
.chips [aria-pressed=true], .chips [aria-pressed=true]:hover { background: ${COLORS.frame}; color: #14171f; }
.link, .link:hover { padding: 0; border: 0; background: none; color: ${COLORS.frame}; text-align: left; }
.link:hover { text-decoration: underline; }
.row { display: flex; justify-content: space-between; align-items: baseline; gap: 8px; }
.row > :last-child { flex: none; }

.log { height: 164px; overflow-y: scroll; border: 1px solid ${COLORS.line}; border-radius: 4px; background: #0c0e13; }
.log, .chips { scrollbar-width: thin; }
.log:empty::before { content: 'No emit to show.'; display: block; padding: 4px 6px; color: ${COLORS.dim}; }
.log > div { display: flex; gap: 7px; padding: 1px 6px; cursor: pointer; white-space: nowrap; }
.log > div:hover { background: #262b38; }
.log > [aria-selected=true], .log > [aria-selected=true]:hover { background: #2b4066; }
.log b { max-width: 60%; }
.log b, .log b + span { overflow: hidden; text-overflow: ellipsis; }
.log b + span { flex: 1 1 0; }
ul { margin: 0; padding: 0; list-style: none; overflow-wrap: anywhere; }
.tree ul { margin-left: 3px; padding-left: 8px; border-left: 1px solid #ffffff38; }
.emit, .emit:hover { color: inherit; font-weight: bold; }
.emit[aria-current] { padding: 0 4px; background: #2b4066; }
.canceled, .canceled:hover { color: ${COLORS.budget}; text-decoration: line-through; }

.followed { margin-bottom: 4px; padding-left: 7px; border-left: 3px solid ${COLORS.added}; transition: border-color 0.5s; overflow-wrap: anywhere; }
.followed.paused { border-color: ${COLORS.dispatch}; }
.followed.ended { border-color: #555c6b; color: ${COLORS.dim}; }
.followed.ended b { text-decoration: line-through; }
.badges { display: flex; flex-wrap: wrap; gap: 3px; }
.badge { flex: none; padding: 0 5px; border: 0; color: ${COLORS.dispatch}; }
.heard { color: ${COLORS.added}; }

table { width: 100%; border-collapse: collapse; table-layout: fixed; font: inherit; }
th { border-bottom: 1px solid ${COLORS.line}; color: ${COLORS.dim}; font-weight: normal; }
th, td { width: 48px; padding: 0; overflow: hidden; text-align: right; text-overflow: ellipsis; white-space: nowrap; }
th:first-child, td:first-child { width: auto; text-align: left; }
.dim { color: ${COLORS.dim}; }
.warning { color: ${COLORS.dispatch}; }
.alarm { color: ${COLORS.budget}; }
.leaks { padding: 0 10px 3px; overflow-wrap: anywhere; }
.leak { margin-bottom: 3px; padding: 4px 7px; border-left: 3px solid ${COLORS.budget}; background: #f28b8224; }
.kept { border-color: ${COLORS.dispatch}; background: #fbc8621c; }

.u-wrap { position: relative; user-select: none; }
.u-wrap canvas { display: block; position: relative; width: 100%; height: 100%; }
.u-over, .u-under, .u-axis { position: absolute; }
.u-over { cursor: crosshair; }
.u-cursor-x { position: absolute; top: 0; left: 0; height: 100%; border-right: 1px dashed ${COLORS.dim}; pointer-events: none; }
.u-off { display: none; }
`;
