// The form fields of the side panels.
import { element } from './dom.js';

export function field(label: string, input: HTMLElement): HTMLElement {
  return element('label', { className: 'field' }, element('span', {}, label), input);
}

/** `names` gives each value its text. The first is selected. */
export function select<Value extends string>(
  names: Partial<Record<Value, string>>,
  onChange: (value: Value) => void,
): HTMLSelectElement {
  const options = Object.entries(names).map(([value, name]) => new Option(name as string, value));
  const made = element('select', { onchange: () => onChange(made.value as Value) }, ...options);
  return made;
}

/** Picks a value in a field's list, as the user would. */
export function choose(field: HTMLElement, value: string): void {
  const list = field.querySelector('select');
  if (list) Object.assign(list, { value }).dispatchEvent(new Event('change', { bubbles: true }));
}

export function checkbox(label: string, checked: boolean, onChange: (checked: boolean) => void): HTMLElement {
  const input = element('input', { type: 'checkbox', checked, onchange: () => onChange(input.checked) });
  return element('label', { className: 'check' }, input, label);
}

export interface SliderScale {
  min: number;
  max: number;
  step: number;
  value: number;
  /** Follows the number as it is, so give it its space. */
  unit: string;
}

export function slider(label: string, { unit, ...scale }: SliderScale, onInput: (value: number) => void): HTMLElement {
  const input = Object.assign(element('input', { type: 'range', ariaLabel: label }), scale);
  const output = element('output', { ariaHidden: 'true' }, `${scale.value}${unit}`);
  input.oninput = () => {
    output.value = input.ariaValueText = `${input.value}${unit}`;
    onInput(+input.value);
  };
  return element('label', { className: 'slider' }, element('span', {}, label), output, input);
}
