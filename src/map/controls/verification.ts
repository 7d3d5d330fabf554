import { messageOf } from '../../radar/errors.js';
import type { ComparisonSummary, RadarPairOptions, RadarSummary } from '../../worker/protocol.js';
import type { Words } from '../locale/words.js';
import type { QvapSource } from '../source.js';
import { Control, titleOf, type ControlOptions } from './control.js';
import { element } from './dom.js';

/** The options of a `VerificationControl`. */
export interface VerificationControlOptions extends ControlOptions, RadarPairOptions {
  /** The source whose radars it compares. */
  source: QvapSource;
}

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

  constructor({ source, theme, container, locale, ...pair }: VerificationControlOptions) {
    super({ className: 'qvap-verification', label: 'Verification', position: 'top-right' }, source, {
      theme,
      container,
      locale,
    });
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
  protected build(box: HTMLElement, words: Words): () => void {
    let latest: Promise<Node[]> | undefined;
    const refresh = async (): Promise<void> => {
      const radars = this.source.getRadars();
      box.ariaBusy = 'true';
      const asked = (latest = this.contents(radars, words));
      const contents = await asked;
      if (asked !== latest) return;
      box.replaceChildren(titleOf(words, words.text('Verification'), radars), ...contents);
      box.ariaBusy = 'false';
    };
    this.refresh = refresh;
    this.whenRemoved(() => (this.refresh = undefined));
    return () => void refresh();
  }

  private async contents(radars: RadarSummary[], words: Words): Promise<Node[]> {
    const note = (text: string): Node => element('p', {}, text);
    if (radars.length < 2) return [note(words.text('Verification.NeedsTwo'))];
    try {
      const comparison = await this.source.compare(this.pair);
      const warnings = comparison.warningDetails.map((warning) => words.warning(warning));
      return [table(comparison, words), ...[words.text(`Verification.${comparison.qiKind}`), ...warnings].map(note)];
    } catch (error) {
      return [note(messageOf(error))];
    }
  }
}

function table({ rows, directions }: ComparisonSummary, words: Words): HTMLElement {
  const figure = (value: number): string => (Number.isNaN(value) ? '–' : words.number(value, 2));
  const grouped = (count: number): string => count.toLocaleString('en').replaceAll(',', words.text('Thousands'));
  const exact = (value: number): string => `${value}`.replace('.', words.text('DecimalPoint'));
  const bodies = directions.map(({ radar }) => {
    const lines = rows
      .filter((row) => row.radar === radar)
      .map(({ minQi, ratio, mae, count }) => [exact(minQi), figure(ratio), figure(mae), grouped(count)])
      .map((cells) => element('tr', {}, ...cells.map((cell) => element('td', {}, cell))));
    lines[0]?.prepend(element('th', { scope: 'rowgroup', rowSpan: lines.length }, radar));
    return element('tbody', {}, ...lines);
  });
  const headings = words.list('Verification.Headings').map((heading) => element('th', { scope: 'col' }, heading));
  return element('table', {}, element('thead', {}, element('tr', {}, ...headings)), ...bodies);
}
