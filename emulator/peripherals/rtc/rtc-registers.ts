import type { RTC_CNTL_REGISTERS } from '../../chip/registers/rtc-cntl';
import type { RegisterViews } from '../../core/register-view';

export type RtcRegisters = RegisterViews<typeof RTC_CNTL_REGISTERS>;
export type RtcEvent = Exclude<keyof RtcRegisters['INT_RAW'], 'word'>;
