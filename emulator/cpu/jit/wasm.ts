/** Just enough of the WebAssembly binary format for the JIT. */

/** Encoded instructions. */
export type Code = readonly number[];
/** Code that leaves one i32 on the stack, or a constant. */
export type Value = Code | number;

export const Op = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  drop: 0x1a,
  select: 0x1b,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  const: 0x41,
  const64: 0x42,
  eqz: 0x45,
  clz: 0x67,
  ctz: 0x68,
  mul64: 0x7e,
  or64: 0x84,
  shl64: 0x86,
  shrUnsigned64: 0x88,
  wrap: 0xa7,
  extendSigned: 0xac,
  extendUnsigned: 0xad,
} as const;

export const NO_RESULT = 0x40;
export const I32 = 0x7f;
const FUNCTION_TYPE = 0x60;
const FUNCREF = 0x70;
const LOADS = { 1: 0x2d, 2: 0x2f, 4: 0x28 } as const;
const STORES = { 1: 0x3a, 2: 0x3b, 4: 0x36 } as const;

export function unsigned(value: number): number[] {
  const bytes: number[] = [];
  let rest = value;
  for (; rest > 0x7f; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest);
  return bytes;
}

/** The code for a value. */
export function code(value: Value): Code {
  if (typeof value !== 'number') return value;
  const bytes: number[] = [Op.const];
  let rest = value | 0;
  for (; rest < -0x40 || rest >= 0x40; rest >>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest & 0x7f);
  return bytes;
}

/** Joins pieces of code. A bare number is one byte. */
export const join = (...pieces: (Code | number)[]): Code => ([] as number[]).concat(...pieces);

const binary =
  (opcode: number) =>
  (a: Value, b: Value): Code =>
    code(a).concat(code(b), opcode);

export const eq = binary(0x46);
export const ne = binary(0x47);
export const ltSigned = binary(0x48);
export const ltUnsigned = binary(0x49);
export const leUnsigned = binary(0x4d);
export const geSigned = binary(0x4e);
export const geUnsigned = binary(0x4f);
export const add = binary(0x6a);
export const sub = binary(0x6b);
export const mul = binary(0x6c);
export const divSigned = binary(0x6d);
export const divUnsigned = binary(0x6e);
export const remSigned = binary(0x6f);
export const remUnsigned = binary(0x70);
export const and = binary(0x71);
export const or = binary(0x72);
export const xor = binary(0x73);
export const shl = binary(0x74);
export const shrSigned = binary(0x75);
export const shrUnsigned = binary(0x76);
export const rotateLeft = binary(0x77);
export const rotateRight = binary(0x78);

export const not = (value: Code): Code => value.concat(Op.eqz);
export const ctz = (value: Code): Code => value.concat(Op.ctz);
export const select = (condition: Code, ifTrue: Value, ifFalse: Value): Code =>
  code(ifTrue).concat(code(ifFalse), condition, Op.select);

export const get = (local: number): Code => [Op.localGet, local];
export const set = (local: number, value: Value): Code => code(value).concat(Op.localSet, local);
export const tee = (local: number, value: Value): Code => code(value).concat(Op.localTee, local);

/** Reads at `base + offset`, zero-extended. */
export const load = (offset: number, base: Value = 0, size: 1 | 2 | 4 = 4): Code =>
  code(base).concat(LOADS[size], 0, unsigned(offset));

export function store(offset: number, value: Value, base: Value = 0, size: 1 | 2 | 4 = 4): Code {
  return code(base).concat(code(value), STORES[size], 0, unsigned(offset));
}

const VECTOR_SIZE = 16;
const [LOAD_VECTOR, STORE_VECTOR] = [
  [0xfd, 0x00, 0],
  [0xfd, 0x0b, 0],
];

/** Copies between fixed addresses, 16 bytes at a time. */
export function copy(from: number, to: number, length: number): Code {
  const offsets = Array.from({ length: length / VECTOR_SIZE }, (_, index) => index * VECTOR_SIZE);
  return join(
    ...offsets.map((offset) =>
      join(code(0), code(0), LOAD_VECTOR, unsigned(from + offset), STORE_VECTOR, unsigned(to + offset)),
    ),
  );
}

export const when = (condition: Code, ...body: Code[]): Code => join(condition, Op.if, NO_RESULT, ...body, Op.end);

const vector = (items: readonly Code[]): Code => join(unsigned(items.length), ...items);
const sized = (content: Code): Code => join(unsigned(content.length), content);
const section = (id: number, items: readonly Code[]): Code => join(id, sized(vector(items)));
const name = (text: string): Code => sized([...text].map((letter) => letter.charCodeAt(0)));

export interface WasmFunction {
  /** Besides its parameters. */
  readonly locals: number;
  readonly body: Code;
}

/** Every function, compiled or the host's, takes two i32 and returns one. */
export type HostFunction = (first: number, second: number) => number;

export interface Imports {
  readonly memory: WebAssembly.Memory;
  readonly table?: WebAssembly.Table;
  /** Called by their index. */
  readonly hostFunctions?: readonly HostFunction[];
}

const Kind = { function: 0, table: 1, memory: 2 } as const;
const Section = { type: 1, import: 2, function: 3, export: 7, code: 10 } as const;

/** Compiles and instantiates a module of these functions. */
export function instantiate(
  functions: readonly WasmFunction[],
  { memory, table, hostFunctions = [] }: Imports,
): HostFunction[] {
  const imported = (key: string, ...description: (Code | number)[]): Code =>
    join(name('env'), name(key), ...description);
  const bytes = join(
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(Section.type, [[FUNCTION_TYPE, 2, I32, I32, 1, I32]]),
    section(Section.import, [
      imported('memory', Kind.memory, 0, 0),
      ...(table ? [imported('table', Kind.table, FUNCREF, 1, unsigned(table.length), unsigned(table.length))] : []),
      ...hostFunctions.map((_, index) => imported(String(index), Kind.function, 0)),
    ]),
    section(
      Section.function,
      functions.map(() => [0]),
    ),
    section(
      Section.export,
      functions.map((_, index) => join(name(String(index)), Kind.function, unsigned(hostFunctions.length + index))),
    ),
    section(
      Section.code,
      functions.map(({ locals, body }) => sized(join(1, unsigned(locals), I32, body, Op.end))),
    ),
  );
  const env = { ...hostFunctions, memory, table } as unknown as WebAssembly.ModuleImports;
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(bytes)), { env });
  return functions.map((_, index) => exports[index] as HostFunction);
}
