import { z } from 'zod';
import { InputError } from '../common/input-error.js';
import { parseInput } from '../common/parse-input.js';

const MAX_NODE = 5_000_000;
const MAX_PASSES = 1000;
/** Keeps the cost of any tour exact in a double. */
const MAX_COST = 1_000_000_000;

const node = z.int().min(0).max(MAX_NODE);
const cost = z.int().min(0).max(MAX_COST);
const passes = z.int().min(0).max(MAX_PASSES).optional();

const linkSchema = z.strictObject({
  from: node,
  to: node,
  cost,
  reverseCost: cost.nullish(),
  forward: passes,
  backward: passes,
  either: passes,
  demand: z.number().min(0).optional(),
});

const instanceSchema = z.strictObject({
  depot: node.nullish(),
  links: z.array(linkSchema),
  turns: z.array(z.tuple([z.int().min(0), z.int().min(0), cost.nullable()])).optional(),
  fleet: z
    .strictObject({
      capacity: z.number().positive().optional(),
      vehicles: z.int().min(1).optional(),
      objective: z.enum(['longest', 'total']).optional(),
    })
    .optional(),
});

/** Checking a city link by link would otherwise take as long as solving it. */
const compiledSchema = z.compile(instanceSchema);

/** A street. Without `reverseCost` it is one-way. `forward`, `backward` and `either` count required passes. */
export type Link = z.infer<typeof linkSchema>;

/** Arc `2i` is link `i` driven forward, and `2i + 1` backward. A turn is `[arc, next arc, cost or null]`. */
export type GraphInstance = z.infer<typeof instanceSchema>;

export interface Route {
  arcs: number[];
  served: boolean[];
}

export interface Solution {
  cost: number;
  lowerBound: number;
  /** True exactly when `lowerBound` equals `cost`. */
  optimal: boolean;
  method: string;
  routes: Route[];
}

export function parseInstance(value: unknown): GraphInstance {
  const instance = parseInput(compiledSchema, value, 'graph instance');
  const { links, turns = [] } = instance;
  links.forEach((link, index) => {
    if (link.backward && link.reverseCost == null) {
      throw new InputError(
        'invalid_input',
        `Link ${index} is one-way but must be served backward: give it a reverseCost.`,
      );
    }
  });
  const tailOf = (arc: number): number => (arc & 1 ? links[arc >> 1].to : links[arc >> 1].from);
  turns.forEach(([arc, next], index) => {
    if (Math.max(arc, next) >= 2 * links.length) {
      throw new InputError(
        'invalid_input',
        `Turn ${index} names arc ${Math.max(arc, next)}, but the arcs are 0 to ${2 * links.length - 1}.`,
      );
    }
    if (tailOf(arc ^ 1) !== tailOf(next)) {
      throw new InputError(
        'invalid_input',
        `Turn ${index} is no turn: arc ${next} does not start where arc ${arc} ends.`,
      );
    }
  });
  return instance;
}
