// The body of a `ProfileControl`, which loads at the first click.
import { messageOf } from '../../../radar/errors.js';
import type { WindProfile } from '../../../verify/profile.js';
import type { Words } from '../../locale/words.js';
import type { QvapSource } from '../../source.js';
import type { SpeedUnit } from '../../units.js';
import { element } from '../dom.js';
import { barbChart } from './barbs.js';
import { hodograph } from './hodograph.js';
import { isDoubtful } from './levels.js';

/** The barbs of so many times fit the control. */
const MOST_TIMES = 8;

/** Asks a source for the profiles of its frames at one place, one after another, and draws them as they come. */
export class ProfilePanel {
  /** By frame: its profile, or why it has none. */
  private answers = new WeakMap<object, WindProfile | string>();
  /** What the answers depend on besides their frame. */
  private inputs: unknown[] = [];
  private place?: [number, number];
  private isAsking = false;

  constructor(
    private readonly body: HTMLElement,
    private readonly options: { source: QvapSource; units?: SpeedUnit; radius?: number },
    private readonly words: Words,
  ) {}

  show(place: [number, number] | undefined): void {
    this.place = place;
    this.forgetIfOutdated();
    if (!place) return this.body.replaceChildren();
    this.draw();
    if (!this.isAsking) void this.askForMissing();
  }

  private forgetIfOutdated(): void {
    const inputs = [this.place, ...Object.entries(this.options.source.getOptions()).flat()];
    const isSame = inputs.length === this.inputs.length && inputs.every((input, at) => input === this.inputs[at]);
    if (!isSame) [this.answers, this.inputs] = [new WeakMap(), inputs];
  }

  /** The indices of the frames to draw: a page of them, counted back from the newest, that holds the one on show. */
  private wantedFrames(): number[] {
    const { source } = this.options;
    const count = source.getFrames().length;
    const end = count - MOST_TIMES * Math.floor((count - 1 - source.getFrame()) / MOST_TIMES);
    return Array.from({ length: end }, (_, frame) => frame).slice(-MOST_TIMES);
  }

  private async askForMissing(): Promise<void> {
    const { source, radius } = this.options;
    this.isAsking = true;
    while (this.place && source.getRadars().length > 0) {
      const { answers } = this;
      const frames = source.getFrames();
      const frame = [source.getFrame(), ...this.wantedFrames().toReversed()].find(
        (each) => frames[each] && !answers.has(frames[each]),
      );
      if (frame === undefined) break;
      const answer = await source.getProfile({ near: this.place, radius, frame }).catch(messageOf);
      // The source answers for the frames that it has by then.
      if (source.getFrames()[frame] === frames[frame]) answers.set(frames[frame], answer);
      this.forgetIfOutdated();
      if (this.place) this.draw();
    }
    this.isAsking = false;
  }

  private draw(): void {
    const { body, words } = this;
    const { source, units = 'm/s' } = this.options;
    const note = (text: string): HTMLElement => element('p', {}, text);
    const frames = source.getFrames();
    const shown =
      source.getRadars().length > 0 ? this.answers.get(frames[source.getFrame()]) : words.text('Sweep.NoRadar');
    body.ariaBusy = `${!shown}`;
    // The last picture stays, faded, until the next one is ready.
    if (!shown) return body.hasChildNodes() ? undefined : body.append(note(words.text('Loading')));
    if (typeof shown === 'string') return body.replaceChildren(note(shown));

    const profiles = this.wantedFrames()
      .map((frame) => this.answers.get(frames[frame]))
      .filter((answer) => typeof answer === 'object');
    const levels = profiles.flatMap((profile) => profile.levels);
    if (levels.length === 0) return body.replaceChildren(note(words.text('NoData')));
    const [longitude, latitude] = this.place ?? [0, 0];
    const figure = (caption: string, plot: Node): HTMLElement =>
      element('figure', {}, element('figcaption', {}, caption), plot);
    const [north, east, south, west] = words.list('Compass').filter((_, point) => point % 4 === 0);
    const angle = (degrees: number): string => `${words.number(Math.abs(degrees), 2)}°`;
    const where = `${angle(latitude)}${latitude < 0 ? south : north} ${angle(longitude)}${longitude < 0 ? west : east}`;
    body.replaceChildren(
      note(`${where}, ${words.time('Clock', shown.time)}`),
      element(
        'div',
        { className: 'qvap-plots' },
        figure(
          words.text('Profile.Hodograph', { unit: words.unit(units) }),
          hodograph(shown.levels, levels, units, words),
        ),
        figure(words.text('Profile.Barbs'), barbChart(profiles, shown, latitude < 0, units, words)),
      ),
      ...(levels.some(isDoubtful) ? [note(words.text('Profile.Doubtful'))] : []),
    );
  }
}
