/** Something to show in a tree, a watch or a hover. */
export interface Value {
  readonly name: string;
  readonly text: string;
  readonly type?: string;
  /** An expression that gives it again. */
  readonly expression?: string;
  readonly children?: () => Value[];
}
