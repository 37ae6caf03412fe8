export const COLORS = {
  frame: '#8ab4f8',
  dispatch: '#fbc862',
  budget: '#f28b82',
  added: '#81c995',
  removed: '#d7aefb',
  dim: '#a3abba',
  line: '#ffffff1c',
};

/** The rules that begin `.u-` are the few that uPlot needs, so that a user imports no CSS. */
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
section { display: grid; grid-template-columns: minmax(0, 1fr); gap: 7px; padding: 0 10px 10px; }
p, figure { margin: 0; overflow-wrap: anywhere; }
figcaption { display: flex; gap: 12px; }
nav { display: flex; gap: 6px; }
input { width: 100%; margin: 0; }
button {
  flex: auto; padding: 4px 8px; border: 1px solid ${COLORS.line}; border-radius: 4px;
  background: #262b38; color: inherit; font: inherit; cursor: pointer;
}
button:hover { background: #343b4c; }

table { width: 100%; border-collapse: collapse; table-layout: fixed; }
th { border-bottom: 1px solid ${COLORS.line}; color: ${COLORS.dim}; font-weight: normal; }
th, td { width: 48px; padding: 0; overflow: hidden; text-align: right; text-overflow: ellipsis; white-space: nowrap; }
th:first-child, td:first-child { width: auto; text-align: left; }
.dim { color: ${COLORS.dim}; }
.warning { color: ${COLORS.dispatch}; }
.alarm { color: ${COLORS.budget}; }
.leak { margin-bottom: 3px; padding: 4px 7px; border-left: 3px solid ${COLORS.budget}; background: #f28b8224; }

.u-wrap { position: relative; user-select: none; }
.u-wrap canvas { display: block; position: relative; width: 100%; height: 100%; }
.u-over, .u-under, .u-axis { position: absolute; }
.u-over { cursor: crosshair; }
.u-cursor-x { position: absolute; top: 0; left: 0; height: 100%; border-right: 1px dashed ${COLORS.dim}; pointer-events: none; }
.u-off { display: none; }
`;
