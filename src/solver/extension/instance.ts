import { z } from 'zod';

const MAX_VERTICES = 5_000_000;
/** Keeps every sum of weights exact in a double. */
const MAX_WEIGHT = 1e9;

const vertex = z.number().int().min(0);
const pair = z.tuple([vertex, vertex]);

const instanceShape = z.strictObject({
  directed: z.boolean().default(true),
  multigraph: z.boolean().default(true).describe('Whether a pair may be joined more than once.'),
  vertices: z.number().int().min(0).max(MAX_VERTICES).describe('Vertices count from 0.'),
  arcs: z.array(pair),
  weights: z
    .array(z.array(z.number().int().min(0).max(MAX_WEIGHT).nullable()))
    .nullish()
    .describe('An n × n matrix, with null for a pair that cannot be added. Default: all 1.'),
  maxWeight: z
    .number()
    .min(0)
    .nullish()
    .describe('Asks for the fewest arcs within this weight, and of those the lightest.'),
});

/** An instance with its defaults filled in. */
export type CheckedInstance = z.output<typeof instanceShape>;

interface Fault {
  path: (string | number)[];
  message: string;
}

export const extensionInstanceSchema = instanceShape.superRefine((instance, context) => {
  const fault = arcFault(instance) ?? weightFault(instance);
  if (fault) context.addIssue({ code: 'custom', ...fault });
});

export const extensionOptionsSchema = z.strictObject({
  method: z
    .enum(['auto', 'fpt'])
    .default('auto')
    .describe('fpt forces the dynamic program, which takes directed multigraphs.'),
  timeLimitS: z
    .number()
    .positive()
    .max(86_400)
    .default(60)
    .describe('An instance that needs an exponential method for longer than this is refused.'),
});

export type ExtensionInstance = z.input<typeof extensionInstanceSchema>;
export type ExtensionOptions = z.input<typeof extensionOptionsSchema>;

/** An arc from the first vertex to the second, or an edge between them. */
export type Pair = [number, number];

export interface ExtensionResult {
  feasible: boolean;
  /** Empty when there is none. */
  extension: Pair[];
  /** Null when there is no extension. */
  weight: number | null;
  /** The algorithm that gave the answer. */
  method: string;
}

function arcFault({ directed, multigraph, vertices, arcs }: CheckedInstance): Fault | undefined {
  const seen = new Set<number>();
  for (const [index, [from, to]] of arcs.entries()) {
    const path = ['arcs', index];
    if (Math.max(from, to) >= vertices) {
      return {
        path,
        message: `there is no vertex ${Math.max(from, to)}, as the ${vertices} vertices count from 0`,
      };
    }
    if (multigraph) continue;
    const key = directed || from < to ? from * vertices + to : to * vertices + from;
    if (seen.has(key)) {
      return { path, message: `[${from}, ${to}] is there twice, which needs "multigraph": true` };
    }
    seen.add(key);
  }
  return undefined;
}

function weightFault({ directed, vertices, weights }: CheckedInstance): Fault | undefined {
  if (!weights) return undefined;
  if (weights.length !== vertices) {
    return { path: ['weights'], message: `expected ${vertices} rows, one for each vertex` };
  }
  for (const [from, row] of weights.entries()) {
    if (row.length !== vertices) {
      return { path: ['weights', from], message: `expected ${vertices} weights in each row` };
    }
    for (let to = 0; to < from && !directed; to++) {
      if (row[to] === weights[to][from]) continue;
      return {
        path: ['weights', from, to],
        message: `an undirected instance needs the same weight both ways, but has ${row[to]} and ${weights[to][from]}`,
      };
    }
  }
  return undefined;
}
