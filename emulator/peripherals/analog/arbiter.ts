import type { AdcUnit } from '../../chip/analog';
import type { APB_SARADC_REGISTERS } from '../../chip/registers/apb-saradc';
import type { SENS_REGISTERS } from '../../chip/registers/sens';
import type { Findings } from '../../core/findings';
import type { RegisterViews } from '../../core/register-view';

export type SensRegisters = RegisterViews<typeof SENS_REGISTERS>;
export type SaradcRegisters = RegisterViews<typeof APB_SARADC_REGISTERS>;

export type Controller = 'one-shot' | 'scanning';

export interface ArbiterPorts {
  readonly findings: Findings;
  sens(): SensRegisters;
  saradc(): SaradcRegisters;
  /** A one-shot conversion of ADC2 is in progress. */
  isBusy(): boolean;
  /** Spoils that conversion. */
  preempt(): void;
}

/** Decides which controller gets an ADC: a switch for ADC1, and priorities for ADC2. */
export class Arbiter {
  constructor(private readonly ports: ArbiterPorts) {}

  /** For a conversion that begins now. A scanning conversion takes no time, so only a one-shot can be in the way. */
  request(unit: AdcUnit, controller: Controller): boolean {
    const { ports } = this;
    if (!this.isOpenTo(unit, controller)) return this.refuse(unit, controller);
    if (unit === 0 || controller === 'one-shot' || !ports.isBusy()) return true;
    const { ADC_ARB_FIX_PRIORITY, ADC_ARB_APB_PRIORITY, ADC_ARB_RTC_PRIORITY } = ports.saradc().APB_ADC_ARB_CTRL;
    if (!ADC_ARB_FIX_PRIORITY || ADC_ARB_APB_PRIORITY <= ADC_ARB_RTC_PRIORITY) return false;
    ports.preempt();
    return true;
  }

  private isOpenTo(unit: AdcUnit, controller: Controller): boolean {
    const { SAR_MEAS1_MUX, SAR_MEAS2_MUX } = this.ports.sens();
    const isOneShot = controller === 'one-shot';
    if (unit === 0) return isOneShot === !SAR_MEAS1_MUX.SAR1_DIG_FORCE;
    if (SAR_MEAS2_MUX.SAR2_RTC_FORCE) return isOneShot;
    const { ADC_ARB_GRANT_FORCE, ADC_ARB_RTC_FORCE, ADC_ARB_APB_FORCE } = this.ports.saradc().APB_ADC_ARB_CTRL;
    return !ADC_ARB_GRANT_FORCE || (isOneShot ? ADC_ARB_RTC_FORCE : ADC_ARB_APB_FORCE) === 1;
  }

  /** ADC2 marks such a result as invalid, and drivers check that. A one-shot of ADC1 has no such mark. */
  private refuse(unit: AdcUnit, controller: Controller): false {
    if (unit === 0 && controller === 'one-shot') {
      this.ports.findings.report({
        id: 'adc-not-available',
        cause: 'A one-shot conversion was started while APB_SARADC has ADC1, so it measured nothing.',
        fix: 'Stop continuous mode first, or clear SAR1_DIG_FORCE in SENS.SAR_MEAS1_MUX.',
      });
    }
    return false;
  }
}
