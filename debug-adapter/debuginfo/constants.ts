// The standard's names, less their DW_ prefixes.

// prettier-ignore
export const Tag = {
  array_type: 0x01, class_type: 0x02, enumeration_type: 0x04, formal_parameter: 0x05, lexical_block: 0x0b,
  member: 0x0d, pointer_type: 0x0f, reference_type: 0x10, structure_type: 0x13, subroutine_type: 0x15, typedef: 0x16,
  union_type: 0x17, unspecified_parameters: 0x18, variant: 0x19, inheritance: 0x1c, inlined_subroutine: 0x1d,
  ptr_to_member_type: 0x1f, subrange_type: 0x21, base_type: 0x24, catch_block: 0x25, const_type: 0x26,
  enumerator: 0x28, subprogram: 0x2e, template_type_parameter: 0x2f, try_block: 0x32, variant_part: 0x33,
  variable: 0x34, volatile_type: 0x35, restrict_type: 0x37, namespace: 0x39, unspecified_type: 0x3b,
  rvalue_reference_type: 0x42, atomic_type: 0x47, call_site: 0x48, GNU_formal_parameter_pack: 0x4108,
  GNU_call_site: 0x4109,
} as const;

// prettier-ignore
export const Attribute = {
  sibling: 0x01, location: 0x02, name: 0x03, byte_size: 0x0b, bit_offset: 0x0c, bit_size: 0x0d, stmt_list: 0x10,
  low_pc: 0x11, high_pc: 0x12, language: 0x13, discr: 0x15, discr_value: 0x16, comp_dir: 0x1b, const_value: 0x1c,
  upper_bound: 0x2f, abstract_origin: 0x31, artificial: 0x34, count: 0x37, data_member_location: 0x38,
  decl_line: 0x3b, declaration: 0x3c, encoding: 0x3e, external: 0x3f, frame_base: 0x40, specification: 0x47,
  type: 0x49, entry_pc: 0x52, ranges: 0x55, call_column: 0x57, call_file: 0x58, call_line: 0x59, signature: 0x69,
  data_bit_offset: 0x6b, enum_class: 0x6d, linkage_name: 0x6e, str_offsets_base: 0x72, addr_base: 0x73,
  rnglists_base: 0x74, call_return_pc: 0x7d, call_value: 0x7e, call_origin: 0x7f, call_parameter: 0x80,
  loclists_base: 0x8c, MIPS_linkage_name: 0x2007, GNU_call_site_value: 0x2111,
} as const;

// prettier-ignore
export const BaseEncoding = {
  boolean: 2, complex_float: 3, float: 4, signed: 5, signed_char: 6, UTF: 0x10,
} as const;

// prettier-ignore
export const Language = {
  C_plus_plus: 0x04, C_plus_plus_03: 0x19, C_plus_plus_11: 0x1a, Rust: 0x1c, C_plus_plus_14: 0x21,
  C_plus_plus_17: 0x2a, C_plus_plus_20: 0x2b, C_plus_plus_23: 0x3a,
} as const;
