// Judges the requests on standard input by the document in the argument, and prints a verdict for each.
const fs = require('node:fs');
const { OpenAPIBackend } = require('openapi-backend');
const qs = require('qs');
const yaml = require('js-yaml');

const Forms = ['application/x-www-form-urlencoded', 'multipart/form-data'];
const Json = 'application/json';

// The arguments are made up from their types, so what limits a value within its type does not count.
const Limits = ['pattern', 'format', 'minLength', 'maxLength', 'minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'minItems', 'maxItems', 'minProperties', 'maxProperties', 'discriminator', 'example', 'examples', 'default'];

function loosen(node, isNames) {
  if (node === null || typeof node !== 'object') return;

  if (!isNames) {
    Limits.forEach(keyword => delete node[keyword]);
    if (node.oneOf) node.anyOf = node.oneOf;
    delete node.oneOf;
    if (node.nullable !== undefined && node.type === undefined) delete node.nullable;
    if (node.enum?.length === 0) delete node.enum;
    if (node.responses) node.responses = {};

    // The validator reads only JSON, so it gets a form as the JSON that qs makes of it.
    const form = Forms.map(type => node.content?.[type]).find(Boolean);
    if (form && !node.content[Json]) node.content = { [Json]: form };
  }

  Object.entries(node).forEach(([key, inner]) => loosen(inner, !isNames && ['properties', 'schemas'].includes(key)));
}

function isForm({ headers }) {
  return Forms.some(type => headers['content-type']?.startsWith(type));
}

async function bodyOf({ headers, body }) {
  if (!isForm({ headers })) return headers['content-type']?.includes('json') ? JSON.parse(body) : undefined;

  const fields = await new Response(body, { headers: { 'content-type': headers['content-type'] } }).formData();
  const pairs = [...fields].map(([name, value]) => [name, typeof value === 'string' ? value : value.name]);
  return qs.parse(new URLSearchParams(pairs).toString(), { depth: 20, parameterLimit: Infinity });
}

async function main() {
  const definition = yaml.load(fs.readFileSync(process.argv[2], 'utf8'), { schema: yaml.CORE_SCHEMA });
  const requests = JSON.parse(fs.readFileSync(0, 'utf8'));
  loosen(definition, false);

  // A form has only text, whatever its schema says.
  const [exact, coercing] = await Promise.all([false, 'array'].map(coerceTypes =>
    new OpenAPIBackend({ definition: structuredClone(definition), quick: true, ajvOpts: { strict: false, coerceTypes } }).init()));

  for (const request of requests) {
    const [path, query] = request.target.split('?');
    const headers = isForm(request) ? { ...request.headers, 'content-type': Json } : request.headers;
    const parsed = { method: request.method, path, query: qs.parse(query), headers, body: await bodyOf(request) };
    const { errors } = (isForm(request) ? coercing : exact).validateRequest(parsed);

    console.log(errors ? `${request.method} ${path}: ${errors.slice(0, 3).map(error => `${error.instancePath} ${error.message} ${JSON.stringify(error.params)}`).join('; ')}` : 'valid');
  }
}

main();
