import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule, type OpenAPIObject } from '@nestjs/swagger';
import { z } from 'zod';
import { jobOptionsSchema } from '../../planning/options/job-options.js';
import { replanRequestSchema } from '../../planning/options/replan-request.js';
import { geoJsonSchema, positionSchema } from '../../planning/rules/geojson-schema.js';
import { ruleSchema, selectorSchema, whereSchema } from '../../planning/rules/rules-schema.js';
import { VERSION } from '../../platform/version.js';
import { importOptionsSchema } from '../../streets/import-options.js';
import { JSON_FILES } from './route.js';

type Responses = Record<string, { content?: Record<string, unknown> }>;

/** Schemas of other layers that recur, and so are described once, under these names. */
const SHARED_SCHEMAS: Record<string, z.ZodType> = {
  GeoJson: geoJsonSchema,
  ImportOptions: importOptionsSchema,
  JobOptions: jobOptionsSchema,
  Position: positionSchema,
  ReplanRequest: replanRequestSchema,
  Rule: ruleSchema,
  Selector: selectorSchema,
  Where: whereSchema,
};

for (const [id, schema] of Object.entries(SHARED_SCHEMAS)) {
  z.globalRegistry.add(schema, { ...schema.meta(), id });
}

export function createOpenApi(app: INestApplication): OpenAPIObject {
  const base = new DocumentBuilder()
    .setOpenAPIVersion('3.1.0')
    .setTitle('Curbline')
    .setDescription('Route planning for snow plowing, salting and street sweeping.')
    .setVersion(VERSION)
    .setLicense('MIT', 'https://opensource.org/license/mit')
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'API key' })
    .build();
  const document = SwaggerModule.createDocument(app, base, {
    operationIdFactory: (controller, method) =>
      `${controller.replace(/Controller$/, '')}_${method}`,
    standardSchemaConverter: (schema) => convert(schema as z.ZodType),
  });
  for (const schema of [...JSON_FILES.values()].flatMap((byType) => Object.values(byType).flat())) {
    // Nest moves the references only in the schemas that pass through it.
    const text = JSON.stringify(convert(schema).components).replaceAll(
      '#/$defs/',
      '#/components/schemas/',
    );
    Object.assign(document.components!.schemas!, JSON.parse(text));
  }
  // Nest takes every body for required.
  Object.assign(document.paths['/v1/schedules/{id}/run'].post!.requestBody!, { required: false });
  for (const operations of Object.values(document.paths)) {
    for (const { responses } of Object.values(operations) as { responses: Responses }[]) {
      const refusal = responses.default;
      refusal.content = { 'application/problem+json': refusal.content!['application/json'] };
    }
  }
  return document;
}

/** Answers too are described as input, which leaves them open to members that later releases add. */
function convert(schema: z.ZodType): { schema: object; components: Record<string, object> } {
  // Inside an array, a named schema becomes a reference rather than the root.
  const converted = z.toJSONSchema(z.array(schema), { io: 'input', override: dropNoise });
  const components = (converted.$defs ?? {}) as Record<string, object>;
  return { schema: converted.items as object, components };
}

/** Zod bounds each integer by the largest safe one, and spells out patterns that `format` names. */
function dropNoise({ jsonSchema }: { jsonSchema: z.core.JSONSchema.BaseSchema }): void {
  if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
  if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
  if (jsonSchema.format) delete jsonSchema.pattern;
}

export function serveOpenApi(app: INestApplication): void {
  let document: OpenAPIObject | undefined;
  SwaggerModule.setup('docs', app, () => (document ??= createOpenApi(app)), {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'Curbline API',
    swaggerOptions: { validatorUrl: null },
  });
}
