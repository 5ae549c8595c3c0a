import { opensFrame, type Block } from './region';

export interface FlowNode {
  readonly block: Block;
  /** Its place in reverse postorder. */
  order: number;
  dominator?: FlowNode;
  /** The successors that it reaches inside the region, by address. */
  readonly edges: Map<number, FlowNode>;
  readonly forwardPredecessors: FlowNode[];
  /** The nodes that branch back to it. */
  readonly latches: FlowNode[];
  /** The nodes that it immediately dominates and that several edges lead to, earliest first. */
  readonly merges: FlowNode[];
}

/**
 * Finds the loops and joins of a region, so that it can be written as nested blocks (Ramsey, "Beyond Relooper").
 * An edge into the middle of a loop cannot be written so. It is dropped, and becomes a way out of the region.
 */
export function analyseFlow(blocks: ReadonlyMap<number, Block>, entry: number): FlowNode {
  const nodes = inReversePostorder(blocks, entry);
  for (const node of nodes) {
    for (const successor of node.edges.values())
      if (successor.order > node.order) successor.forwardPredecessors.push(node);
  }
  // Without the dropped edges, back edges make no difference to dominance, so one pass is enough.
  for (const node of nodes.slice(1)) {
    node.dominator = node.forwardPredecessors.reduce(commonDominator);
    if (node.forwardPredecessors.length > 1) node.dominator.merges.push(node);
  }
  for (const node of nodes) {
    for (const [address, successor] of node.edges) {
      if (successor.order > node.order) continue;
      if (commonDominator(node, successor) === successor) successor.latches.push(node);
      else node.edges.delete(address);
    }
  }
  return nodes[0];
}

/** The nodes of the loop that `header` starts. */
export function loopOf(header: FlowNode): Set<FlowNode> {
  const members = new Set([header, ...header.latches]);
  for (const node of members) {
    if (node !== header)
      for (const predecessor of [...node.forwardPredecessors, ...node.latches]) members.add(predecessor);
  }
  return members;
}

function inReversePostorder(blocks: ReadonlyMap<number, Block>, entry: number): FlowNode[] {
  const visited = new Map<number, FlowNode>();
  const postorder: FlowNode[] = [];
  const visit = (block: Block): FlowNode => {
    const node: FlowNode = { block, order: 0, edges: new Map(), forwardPredecessors: [], latches: [], merges: [] };
    visited.set(block.pc, node);
    for (const address of block.successors) {
      const successor = blocks.get(address);
      // ENTRY moves the window, so it can only come first.
      if (successor && !opensFrame(successor.instructions[0].decoded))
        node.edges.set(address, visited.get(address) ?? visit(successor));
    }
    postorder.push(node);
    return node;
  };
  visit(blocks.get(entry) as Block);
  postorder.reverse().forEach((node, order) => (node.order = order));
  return postorder;
}

function commonDominator(first: FlowNode, second: FlowNode): FlowNode {
  let [a, b] = [first, second];
  while (a !== b) {
    if (a.order > b.order) a = a.dominator as FlowNode;
    else b = b.dominator as FlowNode;
  }
  return a;
}
