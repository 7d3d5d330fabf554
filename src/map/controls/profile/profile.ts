import type { LngLatLike, Map as MapLibreMap } from 'maplibre-gl';
import { messageOf, QvapError } from '../../../radar/errors.js';
import { longitudeAndLatitude } from '../../lng-lat.js';
import type { Words } from '../../locale/words.js';
import type { QvapSource } from '../../source.js';
import { SPEED_UNITS, type SpeedUnit } from '../../units.js';
import { Control, titleOf, type ControlOptions } from '../control.js';
import { placeCursor } from '../cursor.js';
import { element, icon } from '../dom.js';
import type { ProfilePanel } from './panel.js';

/** The options of a `ProfileControl`. */
export interface ProfileControlOptions extends ControlOptions {
  /** The source whose winds it shows. */
  source: QvapSource;
  /** The unit of the hodograph; m/s by default. Barbs are in knots. */
  units?: SpeedUnit;
  /** How far around the place winds count, in metres; 30,000 by default. */
  radius?: number;
}

/**
 * The wind by height where the map is clicked, as a hodograph and barbs. In a loop the barbs run by time as well.
 *
 * @example
 * map.addControl(new ProfileControl({ source, units: 'kt' }).setPlace([-97.44, 35.18]));
 */
export class ProfileControl extends Control {
  private place?: [number, number];
  private update?: () => void;

  constructor(private readonly options: ProfileControlOptions) {
    super({ className: 'qvap-profile', label: 'Profile', position: 'top-right' }, options.source, options);
    if (!SPEED_UNITS[options.units ?? 'm/s']) throw new QvapError('invalid-input', `there is no unit ${options.units}`);
  }

  /** Shows the profile at a place, as a click does. Without a place it closes the profile. */
  setPlace(lngLat?: LngLatLike): this {
    this.place = lngLat && longitudeAndLatitude(lngLat);
    this.update?.();
    return this;
  }

  /** @internal */
  protected build(box: HTMLElement, words: Words, map: MapLibreMap): () => void {
    const { source } = this.options;
    const close = element(
      'button',
      { type: 'button', ariaLabel: words.text('Profile.Close') },
      icon('M1 1l8 8m0-8l-8 8', 10, 10),
    );
    close.onclick = () => this.setPlace();
    const body = element('div');
    box.append(close, element('div'), body);
    const cursor = placeCursor(map, 'qvap-profile-cursor');
    let panel: ProfilePanel | undefined;

    const update = (): void => {
      close.hidden = body.hidden = !this.place;
      cursor.moveTo(this.place);
      box.children[1].replaceWith(
        this.place
          ? titleOf(words, words.text('Profile'), source.getRadars())
          : element('small', {}, words.text('Profile.Hint')),
      );
      if (panel || !this.place) return panel?.show(this.place);
      import('./panel.js').then(
        ({ ProfilePanel }) =>
          this.update === update && (panel ??= new ProfilePanel(body, this.options, words)).show(this.place),
        (error) => body.replaceChildren(element('p', {}, messageOf(error))),
      );
    };
    const clicks = map.on('click', ({ lngLat }) => this.setPlace(lngLat.wrap()));
    const onKey = ({ key }: KeyboardEvent): void => void (key === 'Enter' && this.setPlace(map.getCenter().wrap()));
    map.getCanvas().addEventListener('keydown', onKey);
    this.whenRemoved(() => {
      clicks.unsubscribe();
      map.getCanvas().removeEventListener('keydown', onKey);
      cursor.remove();
      panel?.show(undefined);
      this.update = undefined;
    });
    return (this.update = update);
  }
}
