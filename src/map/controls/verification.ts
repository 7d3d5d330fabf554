import { messageOf } from '../../radar/errors.js';
import type { ComparisonSummary, RadarPairOptions, RadarSummary } from '../../worker/protocol.js';
import type { QvapSource } from '../source.js';
import { Control, simulatedBadge, type ControlOptions } from './control.js';
import { element } from './dom.js';
import { formatNumber } from './format.js';

export interface VerificationControlOptions extends ControlOptions, RadarPairOptions {
  source: QvapSource;
}

const HEADINGS = ['Winds of', 'QI ≥', 'Ratio', 'MAE (m/s)', 'Count'];
const TITLE = 'Against a second radar';

/**
 * The paper's Table 1 for two of a source's radars, kept up to date: each one's winds against the other's velocities.
 *
 * @example
 * map.addControl(new VerificationControl({ source: winds.getSource() }));
 */
export class VerificationControl extends Control {
  private readonly source: QvapSource;
  private pair: RadarPairOptions;
  private refresh?: () => Promise<void>;

  constructor({ source, theme, container, ...pair }: VerificationControlOptions) {
    super({ className: 'qvap-verification', label: TITLE, position: 'top-right' }, source, { theme, container });
    this.source = source;
    this.pair = pair;
  }

  /** Compares other radars, or in another way. Options left out stay; `undefined` restores a default. */
  setOptions(options: RadarPairOptions): this {
    this.pair = { ...this.pair, ...options };
    void this.refresh?.();
    return this;
  }

  /** @internal */
  protected build(box: HTMLElement): () => void {
    let latest: Promise<Node[]> | undefined;
    const refresh = async (): Promise<void> => {
      const radars = this.source.getRadars();
      box.ariaBusy = 'true';
      const asked = (latest = this.contents(radars));
      const contents = await asked;
      if (asked !== latest) return;
      box.replaceChildren(element('div', { className: 'qvap-title' }, TITLE, ...simulatedBadge(radars)), ...contents);
      box.ariaBusy = 'false';
    };
    this.refresh = refresh;
    this.whenRemoved(() => (this.refresh = undefined));
    return () => void refresh();
  }

  private async contents(radars: RadarSummary[]): Promise<Node[]> {
    const note = (text: string): Node => element('p', {}, text);
    if (radars.length < 2) return [note('This needs two radars.')];
    try {
      const comparison = await this.source.compare(this.pair);
      return [table(comparison), ...comparison.warnings.map(note)];
    } catch (error) {
      return [note(messageOf(error))];
    }
  }
}

function table({ rows, directions }: ComparisonSummary): HTMLElement {
  const figure = (value: number): string => (Number.isNaN(value) ? '–' : formatNumber(value, 2));
  const bodies = directions.map(({ radar }) => {
    const lines = rows
      .filter((row) => row.radar === radar)
      .map(({ minQi, ratio, mae, count }) => [`${minQi}`, figure(ratio), figure(mae), count.toLocaleString('en')])
      .map((cells) => element('tr', {}, ...cells.map((cell) => element('td', {}, cell))));
    lines[0]?.prepend(element('th', { scope: 'rowgroup', rowSpan: lines.length }, radar));
    return element('tbody', {}, ...lines);
  });
  const headings = HEADINGS.map((heading) => element('th', { scope: 'col' }, heading));
  return element('table', {}, element('thead', {}, element('tr', {}, ...headings)), ...bodies);
}
