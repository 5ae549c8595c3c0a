export const DESCRIPTOR = { DEVICE: 1, CONFIGURATION: 2, INTERFACE: 4, ENDPOINT: 5, CLASS_INTERFACE: 0x24 } as const;

const CDC_CONTROL_CLASS = 2;
const CDC_DATA_CLASS = 10;
const ACM_SUBCLASS = 2;
const UNION_SUBTYPE = 6;
const BULK = 2;
const INTERRUPT = 3;

export interface EndpointInfo {
  readonly number: number;
  readonly isIn: boolean;
  readonly type: number;
  readonly packetSize: number;
  /** In frames. */
  readonly interval: number;
}

export interface SerialPortInfo {
  readonly controlInterface: number;
  readonly input: EndpointInfo;
  readonly output: EndpointInfo;
}

export interface Configuration {
  readonly value: number;
  /** The first CDC ACM port. */
  readonly serialPort: SerialPortInfo | undefined;
  readonly interruptInputs: readonly EndpointInfo[];
}

interface InterfaceInfo {
  readonly number: number;
  readonly alternate: number;
  readonly classCode: number;
  readonly subclass: number;
  readonly endpoints: EndpointInfo[];
  /** From a CDC union descriptor. */
  dataInterface?: number;
}

/** Reads as much as is well formed. */
export function parseConfiguration(bytes: readonly number[]): Configuration {
  const interfaces = parseInterfaces(bytes).filter(({ alternate }) => alternate === 0);
  return {
    value: bytes.at(5) ?? 1,
    serialPort: interfaces.map((each) => serialPortOf(each, interfaces)).find((port) => port !== undefined),
    interruptInputs: interfaces.flatMap(({ endpoints }) => endpoints.filter((e) => e.isIn && e.type === INTERRUPT)),
  };
}

function parseInterfaces(bytes: readonly number[]): InterfaceInfo[] {
  const interfaces: InterfaceInfo[] = [];
  for (let at = 0; bytes[at] >= 2 && at + bytes[at] <= bytes.length; at += bytes[at]) {
    const [length, type, ...body] = bytes.slice(at, at + bytes[at]);
    const current = interfaces.at(-1);
    if (type === DESCRIPTOR.INTERFACE && length >= 9) {
      const [number, alternate, , classCode, subclass] = body;
      interfaces.push({ number, alternate, classCode, subclass, endpoints: [] });
    } else if (type === DESCRIPTOR.ENDPOINT && length >= 7) {
      current?.endpoints.push(parseEndpoint(body));
    } else if (type === DESCRIPTOR.CLASS_INTERFACE && body[0] === UNION_SUBTYPE && current) {
      current.dataInterface = body.at(2);
    }
  }
  return interfaces;
}

function parseEndpoint([address, attributes, sizeLow, sizeHigh, interval]: readonly number[]): EndpointInfo {
  return {
    number: address & 0x0f,
    isIn: address >= 0x80,
    type: attributes & 3,
    packetSize: Math.max(1, sizeLow | ((sizeHigh & 7) << 8)),
    interval: Math.max(1, interval),
  };
}

function serialPortOf(control: InterfaceInfo, interfaces: readonly InterfaceInfo[]): SerialPortInfo | undefined {
  if (control.classCode !== CDC_CONTROL_CLASS || control.subclass !== ACM_SUBCLASS) return undefined;
  const candidates = interfaces.filter(({ classCode }) => classCode === CDC_DATA_CLASS);
  const data =
    candidates.find(({ number }) => number === control.dataInterface) ??
    candidates.find(({ number }) => number > control.number);
  const input = data?.endpoints.find(({ type, isIn }) => type === BULK && isIn);
  const output = data?.endpoints.find(({ type, isIn }) => type === BULK && !isIn);
  return input && output && { controlInterface: control.number, input, output };
}
