import type { LivePins } from '../../emulator/config/pin-differences';
import { request } from '../adapter-link';
import type { ChipWatcher } from '../chip-watcher';
import { livePins } from './live-pins';
import type { WizardHandler, WizardLink } from './wizard';

const LOOK_EVERY_MILLISECONDS = 500;

/** Tells the Pin wizard, while it is shown, how the chip that is being debugged has its pins. */
export class LiveRouting implements WizardHandler {
  private readonly timer = setInterval(() => void this.look(), LOOK_EVERY_MILLISECONDS);
  private isLooking = false;
  private posted?: string;

  constructor(
    private readonly link: WizardLink,
    private readonly chips: ChipWatcher,
  ) {}

  onUpdate(): Promise<void> {
    this.posted = undefined;
    return this.look();
  }

  dispose(): void {
    clearInterval(this.timer);
  }

  private async look(): Promise<void> {
    if (!this.link.isVisible || this.isLooking) return;
    this.isLooking = true;
    const message = { live: await this.read() };
    this.isLooking = false;
    if (JSON.stringify(message) !== this.posted) this.link.post(message);
    this.posted = JSON.stringify(message);
  }

  private async read(): Promise<LivePins | undefined> {
    const session = this.chips.sessionOf(this.link.file);
    if (!session) return undefined;
    // It fails while the session starts or ends.
    return request(session, 'esp32s2/gpio', {}).then(
      ({ view }) => livePins(view),
      () => undefined,
    );
  }
}
