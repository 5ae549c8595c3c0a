import type { Timer } from '../../core/scheduler';
import type { Simulation } from '../../core/simulation';
import { fromMicroseconds, fromMilliseconds, type Ticks } from '../../core/time';
import type { Console } from '../console';
import { ControlPipe, type Request } from './control-pipe';
import { DESCRIPTOR, parseConfiguration, type Configuration, type EndpointInfo } from './descriptors';
import type { DevicePort } from './device-port';
import { SerialPort } from './serial-port';
import { Trigger } from './trigger';

/**
 * A real host takes a few hundred milliseconds to open the port, and what firmware prints until then is lost. This one
 * enumerates faster than a wire could, going on as soon as firmware is ready and has left the controller alone for a
 * moment. If that fails, it tries again with the pauses of the USB standard.
 */
const SHORT_PAUSE = fromMicroseconds(20);
const STANDARD_PAUSE = fromMilliseconds(10);
/** For firmware that never shows that it is ready, because it polls with the reset event masked. */
const LONGEST_PAUSE = fromMilliseconds(100);
/**
 * Firmware drops its output until DTR rises, but may set the callback that sees DTR some time after it starts its USB
 * stack. So the host says it twice: soon, and again when a real one would.
 */
const DTR_PAUSES = { first: fromMilliseconds(2), second: fromMilliseconds(100) };
const TRANSACTION_TIME = fromMicroseconds(2);
const TRANSACTION_TIMEOUT = fromMilliseconds(500);

const ADDRESS = 1;
const CONTROL_PACKET_SIZES = [8, 16, 32, 64];
/** 115200 baud, 8N1. 1200 baud would send Arduino to its bootloader. */
const LINE_CODING = [0x00, 0xc2, 0x01, 0x00, 0, 0, 8];
/** Both rise at once and never fall: any other sequence is some firmware's signal to restart. */
const DTR_AND_RTS = 3;

const getDescriptor = (type: number, length: number): Request => ({
  type: 0x80,
  code: 6,
  value: type << 8,
  index: 0,
  length,
});

type Phase = 'detached' | 'attached' | 'resetting' | 'recovering' | 'requesting' | 'pausing' | 'configured';

interface Step {
  request(): Request;
  done?(data: readonly number[]): void;
  readonly pauseBefore?: Ticks;
  /** A request to the serial port. The device may refuse it, and is not reset for being slow. */
  readonly isOptional?: boolean;
}

/** The computer at the other end of the cable. It enumerates the device and opens its serial port as the console. */
export class UsbHost {
  private readonly state;
  private readonly control: ControlPipe;
  private readonly serial: SerialPort;
  private readonly progress: Trigger;
  private readonly interruptPolling: Trigger;
  private readonly deadline: Timer;

  private readonly steps: readonly Step[] = [
    {
      request: () => getDescriptor(DESCRIPTOR.DEVICE, 8),
      done: (data) => (this.control.target.packetSize = CONTROL_PACKET_SIZES.find((size) => size === data[7]) ?? 8),
    },
    {
      request: () => ({ type: 0, code: 5, value: ADDRESS, index: 0 }),
      done: () => (this.control.target.address = ADDRESS),
    },
    { request: () => getDescriptor(DESCRIPTOR.DEVICE, 18) },
    {
      request: () => getDescriptor(DESCRIPTOR.CONFIGURATION, 9),
      done: ([, , low = 9, high = 0]) => (this.state.configurationLength = Math.max(9, low | (high << 8))),
    },
    {
      request: () => getDescriptor(DESCRIPTOR.CONFIGURATION, this.state.configurationLength),
      done: (data) => (this.state.configuration = parseConfiguration(data)),
    },
    {
      request: () => ({ type: 0, code: 9, value: this.state.configuration.value, index: 0 }),
      done: () => this.openSerialPort(),
    },
    {
      request: () => ({ ...this.serialRequest(0x20, 0), data: LINE_CODING }),
      isOptional: true,
      pauseBefore: DTR_PAUSES.first,
    },
    { request: () => this.serialRequest(0x22, DTR_AND_RTS), isOptional: true },
    { request: () => this.serialRequest(0x22, DTR_AND_RTS), isOptional: true, pauseBefore: DTR_PAUSES.second },
  ];

  constructor(
    sim: Simulation,
    private readonly device: DevicePort,
    console: Console,
  ) {
    this.state = sim.keep({
      phase: 'detached' as Phase,
      step: 0,
      hasFailed: false,
      configurationLength: 0,
      configuration: parseConfiguration([]) as Configuration,
    });
    this.control = new ControlPipe(sim, device);
    this.serial = new SerialPort(sim, device, console);
    this.progress = new Trigger(
      sim,
      () => this.progressDelay,
      () => this.advance(),
    );
    this.interruptPolling = new Trigger(
      sim,
      () => this.pollingDelay,
      () => this.readyInterruptInputs.forEach(({ number }) => device.in(number)),
    );
    this.deadline = sim.timer(() => this.timeOut());
    device.onChange(() => this.deviceChanged());
  }

  private deviceChanged(): void {
    const { device, state } = this;
    const hasRestarted = !device.isEnabled && state.phase !== 'attached' && state.phase !== 'resetting';
    if (device.isAttached ? hasRestarted : state.phase !== 'detached') this.startOver(false);
    this.progress.restart();
    this.interruptPolling.check();
  }

  private startOver(hasFailed: boolean): void {
    this.state.hasFailed = hasFailed;
    this.control.forgetDevice();
    this.serial.close();
    this.enter(this.device.isAttached ? 'attached' : 'detached');
  }

  private enter(phase: Phase): void {
    this.state.phase = phase;
    if (phase === 'detached' || phase === 'configured') this.deadline.cancel();
    else if (phase === 'requesting') this.deadline.after(TRANSACTION_TIMEOUT);
    else if (phase === 'pausing') this.deadline.after(this.steps[this.state.step].pauseBefore ?? 0);
    else this.deadline.after(LONGEST_PAUSE);
    if (phase === 'configured') this.serial.allowTyping();
    this.progress.restart();
    this.interruptPolling.check();
  }

  private get progressDelay(): Ticks | undefined {
    const { phase, hasFailed } = this.state;
    if (phase === 'detached' || phase === 'pausing' || phase === 'configured') return undefined;
    const { awaitsReset, hasControlEvent } = this.device;
    if (phase !== 'requesting') return awaitsReset ? (hasFailed ? STANDARD_PAUSE : SHORT_PAUSE) : undefined;
    const { handshake, token } = this.control;
    if (handshake !== 'ack' && handshake !== 'stall') return undefined;
    return token === 'setup' && (hasFailed || hasControlEvent) ? STANDARD_PAUSE : TRANSACTION_TIME;
  }

  private advance(): void {
    switch (this.state.phase) {
      case 'attached':
        this.enter('resetting');
        return this.device.beginReset();
      case 'resetting':
        this.device.endReset();
        return this.enter('recovering');
      case 'recovering':
        return this.beginStep(0);
      case 'pausing':
        return this.enter('requesting');
      default:
        return this.transact();
    }
  }

  private timeOut(): void {
    const { phase, step } = this.state;
    if (phase !== 'requesting') this.advance();
    else if (this.steps[step].isOptional) this.beginStep(step);
    else this.startOver(true);
  }

  private beginStep(number: number): void {
    const step = this.steps.at(number);
    if (!step || (step.isOptional && !this.state.configuration.serialPort)) return this.enter('configured');
    this.state.step = number;
    this.control.begin(step.request());
    this.enter(step.pauseBefore ? 'pausing' : 'requesting');
  }

  private transact(): void {
    const number = this.state.step;
    const step = this.steps[number];
    if (this.control.handshake === 'stall') return step.isOptional ? this.beginStep(number + 1) : this.startOver(true);
    const data = this.control.transact();
    if (!data) return this.enter('requesting');
    step.done?.(data);
    this.beginStep(number + 1);
  }

  private openSerialPort(): void {
    const { serialPort } = this.state.configuration;
    if (serialPort) this.serial.open(ADDRESS, serialPort);
  }

  private serialRequest(code: number, value: number): Request {
    return { type: 0x21, code, value, index: this.state.configuration.serialPort?.controlInterface ?? 0 };
  }

  /** Notifications and HID reports are read and dropped, because firmware may wait for them to go. */
  private get readyInterruptInputs(): EndpointInfo[] {
    const { phase, configuration } = this.state;
    if (phase !== 'pausing' && phase !== 'configured') return [];
    return configuration.interruptInputs.filter(({ number }) => this.device.handshake('in', ADDRESS, number) === 'ack');
  }

  private get pollingDelay(): Ticks | undefined {
    const intervals = this.readyInterruptInputs.map(({ interval }) => interval);
    return intervals.length > 0 ? fromMilliseconds(Math.min(...intervals)) : undefined;
  }
}
