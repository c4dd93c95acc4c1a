import { applyDecorators, HttpCode, SetMetadata, type ExecutionContext } from '@nestjs/common';
import { ApiConsumes, ApiExtension, ApiHeader, ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { z } from 'zod';
import { featureCollectionSchema, problemSchema } from '../schemas/common.js';
import type { Role } from '../schemas/keys.js';
import { osrmSchema } from '../schemas/osrm.js';
import { directionsSchema, toursSchema } from '../schemas/tours.js';

export interface RouteOptions {
  summary: string;
  /** The least role that may call it. */
  role: Exclude<Role, 'device'> | 'anyone';
  /** A device's key may call it too. The handler must keep it to its own truck. */
  devices?: boolean;
  /** So may the key of a cab link, but no other device's. */
  links?: boolean;
  /** It speaks the OsmAnd protocol, whose parameters hold the device's key. */
  osmAnd?: boolean;
  /** Default: 200, or 204 without a `response`. */
  status?: number;
  response?: z.ZodType | MediaTypes;
  /** It takes a multipart form with a file, rather than JSON. */
  upload?: boolean;
  /** It makes something under `@NewId()`, and so honours Idempotency-Key. */
  creates?: boolean;
}

/** The media types of an answer that is a file. */
type MediaTypes = string[];

export const GEOJSON: MediaTypes = ['application/geo+json'];

export const TOURS: MediaTypes = [
  ...GEOJSON,
  'application/gpx+xml',
  'application/vnd.google-earth.kml+xml',
  'application/zip',
  'application/json',
  'text/csv',
  'text/html',
];

/** What the files that are JSON hold, by media type. */
export const JSON_FILES = new Map<MediaTypes, Record<string, z.ZodType[]>>([
  [GEOJSON, { 'application/geo+json': [featureCollectionSchema] }],
  [
    TOURS,
    { 'application/geo+json': [toursSchema], 'application/json': [directionsSchema, osrmSchema] },
  ],
]);

const ROUTE = Symbol('Route');

/** Says who may call a route and what it answers, both to the server and in OpenAPI. */
export function Route(options: RouteOptions): MethodDecorator {
  const {
    summary,
    role,
    devices,
    links,
    response,
    upload,
    creates,
    status = response ? 200 : 204,
  } = options;
  const isOpen = role === 'anyone';
  return applyDecorators(
    SetMetadata(ROUTE, options),
    HttpCode(status),
    ApiOperation({
      summary,
      description: isOpen
        ? 'Needs no key.'
        : `Least role: ${role}.${devices ? ' Also open to a device.' : ''}${links ? ' Also open to a cab link.' : ''}`,
      security: isOpen ? [] : [{ bearer: [] }],
    }),
    ApiExtension('x-role', role),
    ApiResponse({ status, description: 'Success.', ...describeBody(response) }),
    ApiResponse({ status: 'default', description: 'A refusal.', standardSchema: problemSchema }),
    ...(upload ? [ApiConsumes('multipart/form-data')] : []),
    ...(creates ? [IDEMPOTENCY_HEADER] : []),
  );
}

export function routeOf(context: ExecutionContext): RouteOptions {
  const route = Reflect.getMetadata(ROUTE, context.getHandler()) as RouteOptions | undefined;
  if (!route) throw new Error(`The handler ${context.getHandler().name} lacks @Route.`);
  return route;
}

const IDEMPOTENCY_HEADER = ApiHeader({
  name: 'Idempotency-Key',
  required: false,
  description: 'A repeat with the same value, within a day, answers with what the first one made.',
});

function describeBody(response: RouteOptions['response']): object {
  if (!Array.isArray(response)) return response ? { standardSchema: response } : {};
  const schemaOf = (type: string): object => {
    const references = (JSON_FILES.get(response)?.[type] ?? []).map((schema) => ({
      $ref: `#/components/schemas/${schema.meta()!.id}`,
    }));
    if (references.length > 1) return { oneOf: references };
    return references[0] ?? { type: 'string', format: 'binary' };
  };
  return {
    content: Object.fromEntries(response.map((type) => [type, { schema: schemaOf(type) }])),
  };
}
