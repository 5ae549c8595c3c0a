import type { SettingsOf } from '../../config/parts';
import { steady } from '../../core/waveform';
import type { Driver, Net } from '../net';
import { partName } from './part-name';

/** A contact to ground or to the supply. It has no pull of its own, and does not bounce. */
export class Button {
  private readonly contact: Driver;

  constructor(
    readonly settings: SettingsOf<'button'>,
    net: Net,
  ) {
    this.contact = net.addDriver(partName(settings));
  }

  get isPressed(): boolean {
    return this.contact.isActive;
  }

  setPressed(isPressed: boolean): void {
    this.contact.drive(steady(this.settings.activeLevel ?? 0), steady(isPressed));
  }
}
