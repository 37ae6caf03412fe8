import { result } from './scenario.js';

new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }).onmessage = ({ data }) => {
  const textContent = JSON.stringify([result, data]);
  document.body.append(Object.assign(document.createElement('output'), { textContent }));
};
