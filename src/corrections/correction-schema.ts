import { z } from 'zod';
import { positionSchema } from '../planning/rules/geojson-schema.js';
import { selectorSchema } from '../planning/rules/rules-schema.js';
import { hasSelectors } from '../planning/rules/select-segments.js';
import { importOptionsSchema } from '../streets/import-options.js';

export const MOST_CORRECTIONS = 5000;

const text = z.string().trim().min(1).max(200);
const limit = z.number().positive().max(1000).nullable().optional();
const lineSchema = z.array(positionSchema).min(2);

const changeSchema = z
  .strictObject({
    direction: z
      .enum(['both', 'forward', 'backward'])
      .optional()
      .describe('Relative to the line as drawn when the correction is made.'),
    class: z.union([text, z.number()]).optional(),
    name: text.nullable().optional(),
    lanes: z.int().min(1).max(12).optional().describe('Of both directions together.'),
    maxHeightM: limit,
    maxWidthM: limit,
    maxWeightT: limit.describe('What a bridge bears.'),
    localWeightT: limit.describe('A heavier truck may drive it for local access only.'),
    localAccess: z.enum(['destination', 'lorry_ban', 'timed']).nullable().optional(),
    private: z.boolean().nullable().optional(),
    serviceable: z.boolean().optional().describe('Whether a rule without selectors requires it.'),
  })
  .refine((change) => Object.keys(change).length > 0, 'expected something to change')
  .describe('What to change. null clears a name or a limit.');

const anchorSchema = z
  .strictObject({
    streets: z
      .array(
        z.strictObject({
          sourceId: z.string().nullable(),
          name: z.string().nullable(),
          line: lineSchema,
        }),
      )
      .optional(),
    places: z.array(positionSchema).optional(),
    fault: z.string().optional().describe('What did not fit even then.'),
  })
  .describe('What the correction first applied to, by which it is found in a later file.');

const PLACE_ACTIONS = ['link', 'joinAt', 'separateAt', 'turnAt'] as const;

export const correctionSchema = selectorSchema
  .extend({
    set: changeSchema.optional(),
    remove: z.literal(true).optional().describe('Removes the selected streets.'),
    link: lineSchema
      .max(10_000)
      .optional()
      .describe('A missing street, whose ends join the nearest streets. `set` describes it.'),
    joinAt: positionSchema.optional().describe('Makes a junction of the crossing here.'),
    separateAt: positionSchema.optional().describe('Makes one street pass over the other here.'),
    turnAt: positionSchema.optional().describe('A truck may turn round here.'),
    anchor: anchorSchema.optional(),
  })
  .superRefine((correction, context) => {
    const refuse = (message: string): void => context.addIssue({ code: 'custom', message });
    const [place] = PLACE_ACTIONS.filter((key) => correction[key]);
    const actions = [...PLACE_ACTIONS, 'remove' as const].filter((key) => correction[key]).length;
    if (actions + Number(!!correction.set && !correction.link) !== 1)
      refuse('expected exactly one of set, remove, link, joinAt, separateAt and turnAt');
    else if (place && hasSelectors(correction)) refuse(`${place} takes no selectors`);
    else if (!place && !hasSelectors(correction))
      refuse('it would change every street; give it where, ids, at, within or along');
  });

/** The import options as users give them: how to read the file, and what to correct in it. */
export const correctedImportSchema = importOptionsSchema.extend({
  corrections: z
    .array(correctionSchema)
    .max(MOST_CORRECTIONS)
    .optional()
    .describe("A planner's fixes, applied in order."),
});

export type StreetChange = z.output<typeof changeSchema>;
export type Anchor = z.output<typeof anchorSchema>;
export type AnchoredStreet = NonNullable<Anchor['streets']>[number];
export type Correction = z.output<typeof correctionSchema>;
export type CorrectedImportOptions = z.output<typeof correctedImportSchema>;
