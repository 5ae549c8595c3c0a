/** One box of a clock diagram. List each node after those that feed it. */
export interface ClockNode {
  readonly id: string;
  readonly kind: 'source' | 'mux' | 'divider' | 'clock';
  readonly label: string;
  /** What it puts out; 0 while it is stopped. */
  readonly hz: number;
  /** By node id. A multiplexer lists each under its label, or else under that node's. */
  readonly inputs?: readonly { readonly from: string; readonly label?: string }[];
  /** The id of the input that a multiplexer passes. */
  readonly selected?: string;
  /** For the tooltip: the register that sets it, say. */
  readonly detail?: string;
  /** Marks the node as wrong, and says why. */
  readonly problem?: string;
}

export interface PlacedNode {
  readonly node: ClockNode;
  readonly column: number;
  /** In pixels. */
  top: number;
  readonly height: number;
}

export interface PlacedWire {
  /** An SVG path, with x in hundredths of a column and y in pixels. */
  readonly path: string;
  readonly from: string;
  readonly to: string;
  /** A running clock passes along it. */
  readonly isLive: boolean;
}

/** The share of a column that its boxes fill, in hundredths. Wires take the rest. */
export const BOX_WIDTH = 72;
const BOX_HEIGHT = 42;
const MUX_HEADER = 24;
const MUX_LINE = 19;
const GAP = 12;

const heightOf = ({ kind, inputs = [] }: ClockNode): number =>
  kind === 'mux' ? MUX_HEADER + inputs.length * MUX_LINE + 4 : BOX_HEIGHT;
const middleOf = ({ top, height }: PlacedNode): number => top + height / 2;

function placeNodes(nodes: readonly ClockNode[]): Map<string, PlacedNode> {
  const placed = new Map<string, PlacedNode>();
  const depths = new Map<string, number>();
  for (const { id, inputs = [] } of nodes)
    depths.set(id, Math.max(-1, ...inputs.map(({ from }) => depths.get(from) ?? -1)) + 1);
  const last = Math.max(0, ...depths.values());
  const feedsAnother = new Set(nodes.flatMap(({ inputs = [] }) => inputs.map(({ from }) => from)));
  const bottoms = new Array<number>(last + 1).fill(0);
  for (const node of nodes) {
    const column = node.kind === 'clock' && !feedsAnother.has(node.id) ? last : depths.get(node.id)!;
    const height = heightOf(node);
    const feeder = node.inputs?.length === 1 ? placed.get(node.inputs[0].from) : undefined;
    // Level with its feeder; boxes that share one are centred on it together.
    const siblings = nodes.filter(({ inputs }) => inputs?.length === 1 && inputs[0].from === feeder?.node.id).length;
    const wanted = feeder ? middleOf(feeder) - (siblings * (height + GAP) - GAP) / 2 : 0;
    const top = Math.max(bottoms[column], wanted);
    bottoms[column] = top + height + GAP;
    placed.set(node.id, { node, column, top, height });
  }
  const stretch = (Math.max(...bottoms) - GAP - BOX_HEIGHT) / (bottoms[0] - GAP - BOX_HEIGHT);
  const feedsOnlyMuxes = nodes.every(({ kind, id }) => kind === 'mux' || depths.get(id) !== 1);
  if (feedsOnlyMuxes && Number.isFinite(stretch))
    for (const source of placed.values()) if (source.column === 0) source.top = Math.round(source.top * stretch);
  return placed;
}

/** Sources on the left, and each node a column past what feeds it. Each feeder has a vertical track of its own. */
export function layOutClocks(nodes: readonly ClockNode[]): { boxes: PlacedNode[]; wires: PlacedWire[] } {
  const placed = placeNodes(nodes);
  const boxes = [...placed.values()];
  const wires = boxes.flatMap((box) =>
    (box.node.inputs ?? []).flatMap(({ from }, index) => {
      const feeder = placed.get(from);
      if (!feeder) return [];
      const { kind, selected, id } = box.node;
      const peers = boxes.filter(({ column }) => column === feeder.column);
      const start = feeder.column * 100 + BOX_WIDTH;
      const share = feeder.column === 0 ? (peers.indexOf(feeder) + 1) / (peers.length + 1) : 0.5;
      const y = kind === 'mux' ? box.top + MUX_HEADER + (index + 0.5) * MUX_LINE : middleOf(box);
      const path = `M${start} ${middleOf(feeder)}H${start + (100 - BOX_WIDTH) * share}V${y}H${box.column * 100}`;
      return [{ path, from, to: id, isLive: feeder.node.hz > 0 && (kind !== 'mux' || selected === from) }];
    }),
  );
  return { boxes, wires };
}
