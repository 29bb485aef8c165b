// The type declarations of the package. Those of the project come from its schema as plain types with their help
// texts, so that a user needs none of our dependencies.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';

const SOURCES = ['main/library.ts', 'solver/index.ts', 'solver/base/errors.ts'];

const SCHEMAS = `
  import { z } from 'zod';
  import { quantitySchema } from './solver/model/fields';
  import { projectSchema } from './solver/model/project';
  export const project = z.toJSONSchema(projectSchema, { io: 'output' });
  export const input = z.toJSONSchema(projectSchema, { io: 'input' });
  export const quantity = z.toJSONSchema(quantitySchema);`;

function objectType({ properties = {}, required = [], additionalProperties }) {
  const members = Object.entries(properties).map(([key, field]) => {
    const help = [field.title, field.description].filter(Boolean).join('. ').replaceAll('*/', '* /');
    return `${help && `/** ${help} */\n`}${JSON.stringify(key)}${required.includes(key) ? '' : '?'}: ${typeOf(field)};\n`;
  });
  if (additionalProperties) members.push(`[key: string]: ${typeOf(additionalProperties)};\n`);
  return `{\n${members.join('')}}`;
}

function typeOf(schema) {
  const { type, anyOf, oneOf, prefixItems, items } = schema;
  if ('const' in schema) return JSON.stringify(schema.const);
  if (schema.enum) return schema.enum.map((option) => JSON.stringify(option)).join(' | ');
  if (anyOf ?? oneOf) return (anyOf ?? oneOf).map(typeOf).join(' | ');
  if (Array.isArray(type)) return type.map((one) => typeOf({ ...schema, type: one })).join(' | ');
  if (type === 'object') return objectType(schema);
  if (type === 'array') return prefixItems ? `[${prefixItems.map(typeOf).join(', ')}]` : `(${typeOf(items)})[]`;
  if (type === 'integer') return 'number';
  if (['number', 'string', 'boolean', 'null'].includes(type)) return type;
  throw new Error(`No type is known for the schema ${JSON.stringify(schema)}.`);
}

function declarationOf(root, source) {
  const { outputText, diagnostics } = ts.transpileDeclaration(readFileSync(join(root, source), 'utf8'), {
    fileName: source,
    reportDiagnostics: true,
  });
  if (diagnostics.length > 0)
    throw new Error(`${source}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText)}`);
  return outputText;
}

/** The text of each file, by its path in dist/types. */
export async function declarations(root) {
  const stdin = { contents: SCHEMAS, resolveDir: root };
  const { outputFiles } = await build({ stdin, bundle: true, format: 'esm', write: false, logLevel: 'error' });
  const bundle = Buffer.from(outputFiles[0].contents).toString('base64');
  const { project, input, quantity } = await import(`data:text/javascript;base64,${bundle}`);
  return {
    // As the bundle is. It also lets the declarations import each other with no extension.
    'package.json': '{ "type": "commonjs" }\n',
    'solver/model/fields.d.ts': `export type Quantity = ${typeOf(quantity)};\n`,
    'solver/model/project.d.ts': `export type Project = ${typeOf(project)};\nexport type ProjectInput = ${typeOf(input)};\n`,
    ...Object.fromEntries(SOURCES.map((source) => [source.replace(/ts$/, 'd.ts'), declarationOf(root, source)])),
  };
}
