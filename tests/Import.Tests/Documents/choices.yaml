# Schemas in the styles of various servers' frameworks.
openapi: 3.0.3
info: { title: Choices, version: '1' }
paths:
  /{scope}/animals:
    get:
      operationId: AnimalsController_findAll_1
      tags: [animals-controller]
      parameters:
        - { name: scope, in: path, required: true, x-ms-skip-url-encoding: true, schema: { type: string } }
        - { name: page, in: query, schema: { type: integer } }
        - { name: after, in: query, schema: { type: string } }
        - { name: key, in: query, schema: { type: string } }
      responses:
        '200':
          content:
            application/pdf: {}
            '*/*':
              schema:
                properties:
                  content: { type: array, items: { oneOf: [{ $ref: '#/components/schemas/Kitten' }, { $ref: '#/components/schemas/Puppy' }] } }
                  totalElements: { type: integer }
    post:
      operationId: create
      tags: [animals-controller]
      requestBody: { content: { application/json: { schema: { properties: { page: { type: integer }, limit: { type: integer } } } } } }
      responses: { '201': { content: { application/json: { schema: { properties: { tags: { type: array, items: { type: string } } } } } } } }
  /orders:
    get:
      operationId: listOrders
      tags: [orders]
      parameters:
        - { name: filter, in: query, schema: { properties: { size: { type: string } } } }
        - { name: pageable, in: query, required: true, schema: { $ref: '#/components/schemas/Pageable' } }
      responses:
        '200':
          content:
            '*/*':
              schema:
                properties:
                  content: { type: array, items: { $ref: '#/components/schemas/Order' } }
                  sort: { type: array, items: { type: string } }
                  totalElements: { type: integer }
    post:
      operationId: placeOrder
      tags: [orders]
      responses:
        '200': { content: { application/json: { schema: { $ref: '#/components/schemas/Order' } } } }
        '201': { content: { application/json: { schema: { $ref: '#/components/schemas/Order' } } } }
        '202': { content: { application/json: { schema: { $ref: '#/components/schemas/Ticket' } } } }
    put:
      operationId: replaceOrder
      tags: [orders]
      responses:
        '200': { content: { application/json: { schema: { $ref: '#/components/schemas/Ticket' } } } }
        '207': { content: { application/json: { schema: { $ref: '#/components/schemas/Envelope' } } } }
        2XX: { content: { application/json: { schema: { type: array, items: { type: string } } } } }
components:
  securitySchemes:
    key: { type: apiKey, in: query, name: key }
    user: { type: http, scheme: bearer }
    admin: { type: http, scheme: basic }
  schemas:
    Animal: { discriminator: { propertyName: kind }, properties: { kind: { type: string }, id: { type: string } } }
    Kitten: { allOf: [{ $ref: '#/components/schemas/Animal' }, { properties: { lives: { type: integer } } }] }
    Puppy: { allOf: [{ $ref: '#/components/schemas/Animal' }] }
    Circle: { required: [radius], properties: { radius: { type: number } } }
    Square: { required: [side], properties: { side: { type: number } } }
    Shape:
      required: [type]
      properties: { type: { type: string }, colour: { type: string } }
      oneOf: [{ $ref: '#/components/schemas/Circle' }, { $ref: '#/components/schemas/Square' }]
      discriminator: { propertyName: type, mapping: { round: Circle, boxy: '#/components/schemas/Square' } }
    Envelope:
      oneOf:
        - { title: Round, properties: { data: { $ref: '#/components/schemas/Circle' }, state: { enum: [a, b] }, error: { type: string } } }
        - { title: Boxy, properties: { data: { $ref: '#/components/schemas/Square' }, state: { enum: [b, c] }, error: { enum: [null] } } }
    Shapes:
      oneOf:
        - { additionalProperties: { $ref: '#/components/schemas/Circle' } }
        - { additionalProperties: { $ref: '#/components/schemas/Square' } }
    Sized: { oneOf: [{ $ref: '#/components/schemas/Circle' }, { type: array, items: { type: number } }] }
    Change: { required: [id], properties: { id: { type: string }, value: {}, numbers: { type: array, items: { type: number } } } }
    Stored: { allOf: [{ $ref: '#/components/schemas/Change' }, { properties: { id: { readOnly: true } } }] }
    Pageable:
      properties: { page: { type: integer, minimum: 0 }, size: { type: integer, minimum: 1 }, sort: { type: array, items: { type: string } } }
    Ticket: { required: [id], properties: { id: { type: string } } }
    Order:
      properties: { id: { type: string }, country: { type: string } }
      if: { properties: { country: { const: US } } }
      then: { required: [zip], properties: { zip: { type: string } } }
      else: { properties: { postcode: { type: string } } }
      dependentSchemas: { country: { properties: { duty: { type: number } } } }
      allOf: [{ if: { required: [id] }, then: { properties: { revision: { type: integer } } } }]
