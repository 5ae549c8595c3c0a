// Debug information whose encoding is sound and whose meaning is not: anything may refer to anything.
import { Attribute as A, Language, Tag } from '../../../debug-adapter/debuginfo/constants';
import { Form } from '../../../debug-adapter/debuginfo/forms';
import type { SeededRandom } from '../../support/seeded-random';
import { codeAt } from '../grown';
import { oneIn, some } from '../mutate';
import { CODE, DATA, debugSections, uleb, words, type AttributeValue, type DebugEntry } from '../write-elf';

/** After the first three come names that the debugger treats specially. */
// prettier-ignore
export const NAMES = [
  'a', 'b', 'c', '', 'this', 'char', '&str', '__0', 'data_ptr', 'length', 'buf', 'len', '_vptr.a', 'core::a',
  'alloc::vec::Vec<a>', 'std::vector<a>', '_M_impl', '_M_start', '_M_finish',
];

const EDGES = [0, 1, 2, 3, 4, 4, 4, 5, 8, 8, 16, 17, 33, 255, 0x7fff_ffff, 0xffff_fffe, 0xffff_ffff];
const TYPE_COUNT = 12;

function randomOperation(random: SeededRandom): number[] {
  const number = () => uleb(random.pick([...EDGES, 2 ** 60]));
  return random.pick([
    () => [0x03, ...words(random.pick([DATA, 0x3f40_4004, 0xffff_fff0]))],
    () => [random.pick([0x30, 0x31, 0x52, 0x9c, 0x9f, 0x06])],
    () => [random.between(0x12, 0x2e)],
    () => [random.pick([0x10, 0x11, 0x72, 0x90, 0x91, 0x93, 0x93, 0x94, 0xa8]), ...number()],
    () => [random.pick([0x9d, 0xa5, 0xa6]), ...number(), ...number()],
    () => [random.pick([0x28, 0x2f]), ...words(random.between(-6, 3)).slice(0, 2)],
    // An implicit pointer. The first entry under the root is at 36.
    () => [0xa0, ...words(36), ...random.pick([number(), [0x7f], [0x80, 0x80, 0x80, 0x80, 0x40]])],
    () => [0xa3, 1, 0x52],
  ])();
}

export function randomDebugSections(random: SeededRandom) {
  const toType = () => ({ to: random.between(1, 3 * TYPE_COUNT) });
  const name = () => random.pick(random.pick([NAMES, NAMES.slice(0, 4)]));
  const edge = () => random.pick(EDGES);
  const expression = () => some(random, 4, () => randomOperation(random)).flat();
  const negative = { form: Form.sdata, bytes: [0x7f] };
  const anything = (): AttributeValue => random.pick([toType, name, edge, expression, () => negative])();
  const location = () => random.pick([[0x03, ...words(DATA)], expression()]);

  const entry = (tag: number, usual: [number, () => AttributeValue][], children?: DebugEntry[]): DebugEntry => {
    const attributes = usual
      .filter(() => !oneIn(random, 6))
      .map(([key, make]): [number, AttributeValue] => [key, oneIn(random, 12) ? anything() : make()]);
    if (oneIn(random, 5)) attributes.unshift([random.pick(Object.values(A)), anything()]);
    return { tag, attributes, children };
  };
  const named: [number, () => AttributeValue][] = [
    [A.name, name],
    [A.type, toType],
  ];
  const variable = () =>
    entry(Tag.variable, [...named, [random.pick([A.location, A.location, A.const_value]), location]]);
  const member = () =>
    entry(random.pick([Tag.member, Tag.member, Tag.inheritance, Tag.template_type_parameter]), [
      ...named,
      [random.pick([A.data_member_location, A.bit_size, A.bit_offset, A.data_bit_offset]), edge],
    ]);
  const variants = () =>
    entry(
      Tag.variant_part,
      [[A.discr, toType]],
      some(random, 2, () => entry(Tag.variant, [[A.discr_value, edge]], [member()])),
    );
  const subrange = () => entry(Tag.subrange_type, [[random.pick([A.count, A.upper_bound]), edge]]);
  const type = () =>
    random.pick([
      () => entry(Tag.base_type, [named[0], [A.byte_size, edge], [A.encoding, () => random.between(2, 8)]]),
      () => entry(random.pick([Tag.pointer_type, Tag.reference_type, Tag.const_type, Tag.typedef]), named),
      () => entry(Tag.array_type, [named[1]], some(random, random.pick([1, 1, 16]), subrange)),
      () =>
        entry(
          Tag.structure_type,
          [named[0], [A.byte_size, edge]],
          some(random, 3, oneIn(random, 5) ? variants : member),
        ),
      () => entry(Tag.enumeration_type, named, [entry(Tag.enumerator, [named[0], [A.const_value, edge]])]),
      () => entry(Tag.subroutine_type, named, [entry(Tag.formal_parameter, named)]),
    ])();

  const code = codeAt(CODE, 256);
  const scope = (tag: number, ...children: DebugEntry[]): DebugEntry => ({
    tag,
    attributes: [...code, ...entry(tag, [...named, [A.frame_base, location], [A.abstract_origin, toType]]).attributes!],
    children: [...some(random, 4, variable), ...children],
  });
  const children = [
    variable(),
    ...Array.from({ length: TYPE_COUNT }, type),
    ...some(random, 8, variable),
    scope(Tag.subprogram, scope(random.pick([Tag.lexical_block, Tag.inlined_subroutine]))),
  ];
  const language = random.pick([1, Language.C_plus_plus, Language.Rust]);
  return debugSections([
    { tag: 0x11, attributes: [...code, [A.language, language], [A.name, 'random.file']], children },
  ]);
}
