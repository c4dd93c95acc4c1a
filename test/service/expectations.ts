import type { z } from 'zod';
import { problemSchema } from '../../src/api/schemas/common.js';
import type { ApiClient } from '../support/api-client.js';

/** Parsing drops unknown members, so this also fails on one that the schema does not describe. */
export function expectDescribedBy(schema: z.ZodType, body: unknown) {
  expect(schema.parse(body)).toEqual(body);
}

export async function expectProblem(
  answering: ReturnType<ApiClient['send']>,
  status: number,
  code: string,
  detail = /./,
) {
  const { body, headers, status: answered } = await answering;
  expect(body).toMatchObject({ status, code, detail: expect.stringMatching(detail) });
  expect(answered).toBe(status);
  expect(headers.get('content-type')).toMatch(/^application\/problem\+json/);
  expectDescribedBy(problemSchema, body);
  return headers;
}

/** Checks that the steps join up into one closed tour, and gives those in service. */
export function expectClosedTour({ features }: { features: any[] }) {
  const starts = features.map(({ geometry }) => geometry.coordinates[0]);
  const ends = features.map(({ geometry }) => geometry.coordinates.at(-1));
  expect(features.length).toBeGreaterThan(0);
  expect(ends).toEqual([...starts.slice(1), starts[0]]);
  return features.map(({ properties }) => properties).filter(({ action }) => action === 'service');
}
