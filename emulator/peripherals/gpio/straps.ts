import { STRAP_PADS, SUPPLY_VOLTS } from '../../chip/pads';
import type { ResetCause } from '../../chip/resets';
import type { Simulation } from '../../core/simulation';
import type { Level } from '../../core/waveform';
import type { RtcControl } from '../rtc/rtc-control';

export interface StrapPorts {
  level(pad: number): Level;
  efuse(field: string): number;
  rtc(): RtcControl['settings'];
}

/** `off` is while EN is low. */
export type BootMode = 'flash' | 'download' | 'unsupported' | 'off';

/** Where GPIO.STRAP shows each pin. */
const STRAP_BITS = { romLog: 2, bootMode: 3, vddSpi: 4 };
const LDO_VOLTS = 1.8;

/** The three strapping pins as the last chip reset found them, and what follows from them. */
export class Straps {
  private readonly state;

  constructor(
    sim: Simulation,
    private readonly ports: StrapPorts,
  ) {
    this.state = sim.keep({ bootMode: 1, vddSpi: 0, romLog: 0, isDownloadForced: false, isEnabled: true });
  }

  setChipEnabled(isEnabled: boolean): void {
    this.state.isEnabled = isEnabled;
  }

  /** In every reset, once the pads have their reset pulls. */
  latch({ scope }: ResetCause): void {
    const { state, ports } = this;
    state.isDownloadForced = ports.rtc().OPTION1.FORCE_DOWNLOAD_BOOT === 1 && !ports.efuse('DIS_FORCE_DOWNLOAD');
    if (scope !== 'chip') return;
    for (const pin of ['bootMode', 'vddSpi', 'romLog'] as const) state[pin] = ports.level(STRAP_PADS[pin]);
  }

  /** GPIO.STRAP. The ROM looks only here, so a forced download must show as the download straps. */
  get word(): number {
    const { bootMode, vddSpi, romLog, isDownloadForced } = this.state;
    const mode = isDownloadForced ? 0 : (bootMode << STRAP_BITS.bootMode) | (romLog << STRAP_BITS.romLog);
    return mode | (vddSpi << STRAP_BITS.vddSpi);
  }

  get bootMode(): BootMode {
    const { bootMode, romLog, isDownloadForced, isEnabled } = this.state;
    if (!isEnabled) return 'off';
    if (isDownloadForced) return 'download';
    return bootMode ? 'flash' : romLog ? 'unsupported' : 'download';
  }

  /** A register overrides the eFuses, which override the strap. */
  get vddSpiVolts(): number {
    const { efuse, rtc } = this.ports;
    const { SDIO_FORCE, SDIO_TIEH } = rtc().SDIO_CONF;
    const isHigh = SDIO_FORCE ? SDIO_TIEH : efuse('VDD_SPI_FORCE') ? efuse('VDD_SPI_TIEH') : !this.state.vddSpi;
    return isHigh ? SUPPLY_VOLTS : LDO_VOLTS;
  }
}
