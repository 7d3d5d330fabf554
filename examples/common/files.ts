import { element } from './dom.js';

/** A button that opens the file picker. */
export function filePicker(label: string, onFiles: (files: File[]) => void, className = 'primary'): HTMLElement {
  const input = element('input', { type: 'file', multiple: true, hidden: true });
  input.onchange = () => {
    const files = [...(input.files ?? [])];
    input.value = ''; // So that the same file can be picked again.
    if (files.length > 0) onFiles(files);
  };
  return element(
    'div',
    { className: 'picker' },
    element('button', { className, onclick: () => input.click() }, label),
    input,
  );
}

/** Makes the whole page a drop zone. */
export function acceptDrops(hint: string, onFiles: (files: File[]) => void): void {
  const veil = document.body.appendChild(element('div', { className: 'veil', hidden: true }, hint));
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    veil.hidden = false;
  });
  veil.ondragleave = () => (veil.hidden = true);
  addEventListener('drop', (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    veil.hidden = true;
    if (files.length === 0) return;
    event.preventDefault();
    onFiles(files);
  });
}
