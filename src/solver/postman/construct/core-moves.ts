import { strongComponents } from '../../graph/strong-components.js';
import type { MoveGraph } from '../model/move-graph.js';

/**
 * Move → 1 if it lies in the core: the part with the most work in which a truck can deadhead from anywhere to
 * anywhere. Outside it are the ways from the start and to the end, which can be taken only once.
 */
export function coreMoves(moves: MoveGraph): Uint8Array {
  const { nodeCount, tail, head, canDeadhead } = moves;
  const deadheadTail = tail.map((state, move) => (canDeadhead[move] ? state : -1));
  const { count, componentOf } = strongComponents({ nodeCount, tail: deadheadTail, head });
  const optionCount = new Int32Array(count);
  let core = 0;
  for (const move of moves.optionMove) {
    const component = componentOf[tail[move]];
    if (component === componentOf[head[move]] && ++optionCount[component] > optionCount[core])
      core = component;
  }
  return canDeadhead.map((_, move) =>
    Number(componentOf[tail[move]] === core && componentOf[head[move]] === core),
  );
}
