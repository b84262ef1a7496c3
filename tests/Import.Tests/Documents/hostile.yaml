# Each part is legal or nearly so, and would break a careless importer.
openapi: 3.0.3
info: { title: "*/ </summary> \u2028 #error \u202e \0", version: '1' }
servers: [{ url: 'https://a.example/"{x}\', variables: { x: { default: '"' } } }]
paths:
  /a b/{class}/{Class}/%zz/"/{undeclared}/{unclosed:
    get:
      operationId: "../../x\"); }"
      tags: ['../../etc']
      summary: "line\rbreak\u0085#error no\n]]> <b `</c>`"
      parameters:
        - { name: class, in: path, required: true, schema: { type: string } }
        - { name: Class, in: path, required: true, schema: { type: integer } }
        - { name: class, in: query, schema: { type: array } }
        - { name: cancellationToken, in: query, schema: {} }
        - { name: "a\"\n", in: query, schema: { type: boolean } }
        - { name: 'bad name', in: header, schema: { type: string } }
        - { name: Connection, in: header, schema: { type: string } }
        - { name: gone, in: path, required: true }
        - { $ref: '#/nowhere' }
        - 7
      requestBody: { content: { application/json: { schema: { $ref: '#/components/schemas/Task' } } } }
      responses:
        '200': { content: { "application/json; x=\"\u00e9\"": { schema: { $ref: '#/components/schemas/Loop' } } } }
        '4XX': { content: { application/json: { schema: { type: array, items: { type: string, nullable: true } } } } }
        '5XX': { content: { application/json: { schema: { $ref: '#/components/schemas/task' } } } }
    post: null
    put: { operationId: ToString, tags: [日本], responses: { '200': { content: { application/xml: { schema: { type: object } } } } } }
    delete: { operationId: to_string, tags: [日本], deprecated: true }
    head: { operationId: '42', tags: [Access], responses: { '200': { content: { application/json: { schema: { type: string } } } } } }
    trace: { servers: [{ url: 'https://other.example' }], responses: { '302': { description: Elsewhere } } }
  /forms:
    post:
      requestBody: { content: { application/x-www-form-urlencoded: { schema: { properties: { value: { type: string } } } } } }
      responses: { '200': { content: { text/event-stream: {} } } }
    put:
      requestBody: { content: { multipart/form-data: { schema: { type: object } } } }
    patch:
      requestBody: { content: { image/*: {}, application/pdf: {} } }
components:
  securitySchemes:
    '': { type: apiKey, in: header, name: 'a b' }
    ToString: { type: http, scheme: basic }
  schemas:
    Task:
      required: [task, old]
      properties:
        task: { type: string }
        Task: { type: string }
        old: { type: string, deprecated: true }
        get: { type: string }
        set: { type: array, items: { type: array, nullable: true, items: { type: integer, nullable: true } } }
        '': { type: string }
        '$': { type: string }
        1st: { type: string, enum: [a, A, '', '-1', '1', '1.5', '15', value, 'x"y', null, 🙂] }
        OpenType: { type: array, items: { type: string } }
        to_json: { $ref: 'missing.yaml#/x' }
        remote: { $ref: 'https://a.example/never.yaml' }
    task: { properties: { self: { $ref: '#/components/schemas/task' } } }
    ../../Con: { type: integer, enum: [-1, 1, x] }
    Con: { properties: { a: { type: [string, object], properties: { b: { type: string } } } } }
    System: { type: object, additionalProperties: false }
    Value: { oneOf: [{ type: string }, { type: array, items: { $ref: '#/components/schemas/Value' } }, {}] }
    Loop: { $ref: '#/components/schemas/Loop' }
    Nest: { type: array, items: { $ref: '#/components/schemas/Nest' } }
    Egg: { allOf: [{ $ref: '#/components/schemas/Hen' }, { properties: { a: { type: string } } }] }
    Hen: { allOf: [{ $ref: '#/components/schemas/Egg' }, { properties: { b: { type: string } } }] }
    Either: { oneOf: [{ $ref: '#/components/schemas/Either' }, { $ref: '#/components/schemas/Or' }] }
    Or: { anyOf: [{ $ref: '#/components/schemas/Either' }, { type: array, items: { $ref: '#/components/schemas/Or' } }] }
    Lists: { oneOf: [{ type: array, items: { type: string } }, { type: array, items: { type: string, nullable: true } }, { type: boolean }] }
    Base: { required: [a], properties: { a: { type: string }, child: { type: string }, b: { type: number } } }
    Child:
      allOf:
        - $ref: '#/components/schemas/Base'
        - { required: [b, child], properties: { a: { enum: [x, y] }, b: { type: integer }, A: { type: string } } }
