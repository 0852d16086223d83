import { cross, dot, type FrameNode, minus, positionOf, scaled, type Vector } from '../frame';
import type { FrameModel } from './frame-model';
import { LoadCase } from './load-case';

/** The nodes that carry the deck, each with its share: those with a mass above water, or else the highest. */
function deckNodes({ frame: { nodes } }: FrameModel): { node: FrameNode; share: number }[] {
  const topM = nodes.reduce((top, { zM }) => Math.max(top, zM), -Infinity);
  const massive = nodes.filter(({ massKg, zM }) => massKg > 0 && zM > 0);
  const chosen = massive.length > 0 ? massive : nodes.filter(({ zM }) => zM > topM - 0.5);
  const weightOf = ({ massKg }: FrameNode): number => (massive.length > 0 ? massKg : 1);
  const total = chosen.reduce((sum, node) => sum + weightOf(node), 0);
  return chosen.map((node) => ({ node, share: weightOf(node) / total }));
}

export interface DeckLoads {
  /** Of the deck's centre. */
  readonly zM: number;
  /** 1 kN each. */
  readonly alongX: LoadCase;
  readonly alongY: LoadCase;
  readonly down: LoadCase;
  /** 1 kN·m each, about x, y and z. */
  readonly moments: readonly LoadCase[];
}

export function deckLoadsOf(model: FrameModel): DeckLoads {
  const deck = deckNodes(model);
  const shared = (add: (loads: LoadCase, id: string, n: number) => LoadCase): LoadCase =>
    deck.reduce((loads, { node, share }) => add(loads, node.id, 1000 * share), new LoadCase(model));
  const mean = (of: (node: FrameNode) => number): number =>
    deck.reduce((sum, { node, share }) => sum + share * of(node), 0);
  const centre = [mean(({ xM }) => xM), mean(({ yM }) => yM), mean(({ zM }) => zM)] as const;
  // A moment is shared as a stiff deck would share it: as forces, unless the deck's nodes have no lever about that axis.
  const momentAbout = (axis: Vector): LoadCase => {
    const leverOf = (node: FrameNode): Vector => cross(axis, minus(positionOf(node), centre));
    const squareM2 = mean((node) => dot(leverOf(node), leverOf(node)));
    const nodes = new Map(deck.map(({ node }) => [node.id, node]));
    return shared((loads, id, n) =>
      squareM2 > 1
        ? loads.atNode(id, scaled(leverOf(nodes.get(id)!), n / squareM2))
        : loads.atNode(id, [0, 0, 0], scaled(axis, n)),
    );
  };
  return {
    zM: centre[2],
    alongX: shared((loads, id, n) => loads.atNode(id, [n, 0, 0])),
    alongY: shared((loads, id, n) => loads.atNode(id, [0, n, 0])),
    down: shared((loads, id, n) => loads.atNode(id, [0, 0, -n])),
    moments: [momentAbout([1, 0, 0]), momentAbout([0, 1, 0]), momentAbout([0, 0, 1])],
  };
}
