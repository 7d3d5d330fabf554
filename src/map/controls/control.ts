import type { ControlPosition, IControl, Map as MapLibreMap } from 'maplibre-gl';
import css from '../../../styles/qvap.css';
import type { Emitter } from '../emitter.js';
import type { QvapLocale } from '../locale/strings.js';
import { Words, type Phrase } from '../locale/words.js';
import type { QvapEvents } from '../source/types.js';
import { element } from './dom.js';

/** What every control takes. */
export interface ControlOptions {
  /** By default a control follows the CSS `color-scheme` of the page around it. */
  theme?: 'light' | 'dark';
  /** Puts the control in this element of the page, without a frame, rather than in a corner of the map. */
  container?: HTMLElement;
  /** Strings in place of the English ones, and of those in the map's own `locale`. */
  locale?: QvapLocale;
}

let sheet: CSSStyleSheet | undefined;

/** A constructed sheet passes a strict CSP, and its cascade layer lets any rule of the page win. */
function adoptStyles(container: HTMLElement): void {
  const root = container.getRootNode();
  const { adoptedStyleSheets } = root instanceof ShadowRoot ? root : document;
  if (!sheet) (sheet = new CSSStyleSheet()).replaceSync(`@layer qvap{${css}}`);
  if (!adoptedStyleSheets.includes(sheet)) adoptedStyleSheets.push(sheet);
}

/** A themed box on the map that follows a layer or a source. */
export abstract class Control implements IControl {
  private readonly cleanUps: (() => void)[] = [];

  /** @internal */
  constructor(
    private readonly kind: { className: string; label: Phrase; position: ControlPosition },
    private readonly subject: Emitter<QvapEvents>,
    private readonly placement: ControlOptions,
  ) {}

  /** The corner that `map.addControl` takes when it is given none. */
  getDefaultPosition(): ControlPosition {
    return this.kind.position;
  }

  /** Called by `map.addControl`. */
  onAdd(map: MapLibreMap): HTMLElement {
    const { className, label } = this.kind;
    const { theme = '', container, locale } = this.placement;
    const words = new Words(map, locale);
    adoptStyles(container ?? map.getContainer());
    const box = element('div', { className: `qvap-ctrl ${className}`, role: 'group', ariaLabel: words.text(label) });
    box.style.colorScheme = theme;
    box.classList.toggle('maplibregl-ctrl', !container);
    container?.append(box);
    const onMap = container ? element('div') : box;
    const update = this.build(box, words, map);
    this.subject.on('change', update);
    this.whenRemoved(() => {
      this.subject.off('change', update);
      box.remove();
      onMap.remove();
    });
    update();
    return onMap;
  }

  /** Called by `map.removeControl`. */
  onRemove(): void {
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
  }

  /** @internal Fills the box, and gives the function that brings it up to date. */
  protected abstract build(box: HTMLElement, words: Words, map: MapLibreMap): () => void;

  /** @internal */
  protected whenRemoved(cleanUp: () => void): void {
    this.cleanUps.push(cleanUp);
  }
}

/** @internal A title with its badges. Data that no radar measured get one wherever a control shows them. */
export function titleOf(
  words: Words,
  text: string,
  radars: { simulated: boolean }[],
  ...badges: (Phrase | false | undefined)[]
): HTMLElement {
  const all = [radars.some(({ simulated }) => simulated) && ('Simulated' as const), ...badges];
  const shown = all.flatMap((badge) =>
    badge ? [element('span', { className: 'qvap-badge' }, words.text(badge))] : [],
  );
  return element('div', { className: 'qvap-title' }, element('span', {}, text), ...shown);
}
