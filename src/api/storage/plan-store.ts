import type { Plan, Step, Tour } from '../../planning/plan.js';
import type { Sql } from '../../platform/database/sql.js';
import { readDocument, writeDocument } from '../../platform/storage/documents.js';
import { addStepRows } from './gis-store.js';

const PLAN = { kind: 'plan', format: 1 };

/** The items are the steps of all tours in a row, and here each tour has only their number. */
type Head = Omit<Plan, 'tours'> & { tours: (Omit<Tour, 'steps'> & { steps: number })[] };

export async function savePlan(sql: Sql, plan: Plan): Promise<string> {
  const tours = plan.tours.map((tour) => ({ ...tour, steps: tour.steps.length }));
  const items = plan.tours.flatMap(({ steps }) => steps);
  const planId = await writeDocument<Head, Step>(sql, PLAN, { head: { ...plan, tours }, items });
  await addStepRows(sql, planId, plan);
  return planId;
}

export async function loadPlan(sql: Sql, planId: string): Promise<Plan> {
  const { head, items } = await readDocument<Head, Step>(sql, PLAN, planId);
  let end = 0;
  const tours = head.tours.map((tour) => ({
    ...tour,
    steps: items.slice(end, (end += tour.steps)),
  }));
  return { ...head, tours };
}
