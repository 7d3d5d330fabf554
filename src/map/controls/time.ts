import { QvapError } from '../../radar/errors.js';
import type { Words } from '../locale/words.js';
import type { QvapSource } from '../source.js';
import { Control, titleOf, type ControlOptions } from './control.js';
import { element, icon } from './dom.js';

/** The options of a `TimeControl`. */
export interface TimeControlOptions extends ControlOptions {
  /** The source whose frames it plays. */
  source: QvapSource;
  /** Milliseconds that a frame stays once it is drawn; 600 by default. The last stays twice as long. */
  interval?: number;
  /** Starts by itself, unless the user prefers reduced motion. */
  autoplay?: boolean;
}

const ICONS = { Play: 'M3 1v12l10-6z', Pause: 'M2 1h3v12H2zM9 1h3v12H9z' };

/**
 * Plays a source's `frames`, or steps through them. It is hidden while there are fewer than two.
 *
 * @example
 * const source = new QvapSource({ frames: [['1200.h5'], ['1210.h5'], ['1220.h5']] });
 * map.addLayer(new QvapLayer({ source }));
 * map.addControl(new TimeControl({ source, autoplay: true }));
 */
export class TimeControl extends Control {
  /** Stands for one spell of playing, so that an earlier one stops when it wakes. */
  private run?: object;
  private update?: () => void;

  constructor(private readonly options: TimeControlOptions) {
    super({ className: 'qvap-time', label: 'Time.Loop', position: 'top-left' }, options.source, options);
    if (!((options.interval ?? 0) >= 0)) throw new QvapError('invalid-input', '`interval` must be 0 ms or more');
  }

  /** Starts the loop. */
  play(): this {
    if (!this.run) void this.loop((this.run = {}));
    this.update?.();
    return this;
  }

  /** Stops on the frame that is on show. */
  pause(): this {
    this.run = undefined;
    this.update?.();
    return this;
  }

  /** True from `play` until `pause`. */
  isPlaying(): boolean {
    return !!this.run;
  }

  /** @internal */
  protected build(box: HTMLElement, words: Words): () => void {
    const { source, autoplay } = this.options;
    const button = element('button', { type: 'button', onclick: () => (this.run ? this.pause() : this.play()) });
    const slider = element('input', { type: 'range', ariaLabel: words.text('Time') });
    slider.oninput = () => {
      void source.setFrame(+slider.value).then(() => this.update?.()); // A frame that fails moves the slider back.
      this.pause();
    };
    box.append(button, element('div'), slider);
    this.whenRemoved(() => (this.pause().update = undefined));
    if (autoplay && !matchMedia('(prefers-reduced-motion: reduce)').matches) this.play();

    return (this.update = () => {
      const [count, frame, radars] = [source.getFrames().length, source.getFrame(), source.getRadars()];
      const action = this.run ? 'Pause' : 'Play';
      const label = words.text(`Time.${action}`);
      if (button.ariaLabel !== label) button.replaceChildren(icon(ICONS[action], 14, 14));
      button.ariaLabel = label;
      const newest = Math.max(...radars.map(({ time }) => time));
      const time = words.time('Clock', newest) || words.text('Loading');
      const title = titleOf(words, time, radars);
      title.firstChild?.after(element('small', {}, words.time('Date', newest)));
      box.children[1].replaceWith(title);
      const ariaValueText = words.text('Time.Frame', { time, number: frame + 1, count });
      Object.assign(slider, { max: count - 1, value: frame, ariaValueText });
      box.hidden = count < 2;
    });
  }

  private async loop(run: object): Promise<void> {
    const { source, interval = 600 } = this.options;
    // After a failure the source stays on its frame, so the next step must reach past the bad one.
    for (let failures = 0, wait = interval / 2; ;) {
      await new Promise((resolve) => setTimeout(resolve, wait));
      if (this.run !== run) return;
      const count = source.getFrames().length;
      wait = 250;
      if (document.hidden || count < 2 || source.getRadars().length === 0) continue;
      const next = (source.getFrame() + 1 + failures) % count;
      failures = (await source.setFrame(next)) ? 0 : failures + 1;
      wait = next === count - 1 ? 2 * interval : interval;
    }
  }
}
