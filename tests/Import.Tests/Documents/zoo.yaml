openapi: 3.1.0
info: { title: A document with one of everything, version: '1' }
servers:
  - url: https://zoo.example/v1
  - url: https://{region}.zoo.example/v1
    description: Regional
    variables: { region: { default: eu } }
security: [{ bearer: [] }]
paths:
  /pets:
    get:
      operationId: listPets
      tags: [pets]
      parameters:
        - { name: cursor, in: query, schema: { type: string } }
      responses:
        '200':
          description: A page
          content:
            application/json:
              schema:
                type: object
                required: [data]
                properties:
                  data: { type: array, items: { $ref: '#/components/schemas/Pet' } }
                  meta: { type: object, properties: { next_cursor: { type: [string, 'null'] } } }
    post:
      operationId: createPet
      tags: [pets]
      requestBody: { required: true, content: { application/json: { schema: { $ref: '#/components/schemas/Pet' } } } }
      responses:
        '201': { description: Made, content: { application/json: { schema: { $ref: '#/components/schemas/Pet' } } } }
        '202': { description: Queued, content: { application/json: { schema: { $ref: '#/components/schemas/Job' } } } }
        '204': { description: Known }
        '409': { description: Taken, content: { application/json: { schema: { $ref: '#/components/schemas/Job' } } } }
        default: { description: Error, content: { application/json: { schema: { $ref: '#/components/schemas/Fault' } } } }
  /pets/{pet-id}:
    parameters:
      - { name: pet-id, in: path, required: true, schema: { type: integer } }
    patch:
      tags: [pets]
      requestBody:
        required: true
        content:
          application/merge-patch+json:
            schema: { type: object, properties: { name: { type: string }, nickname: { type: [string, 'null'] }, age: { type: integer } } }
      responses: { '204': { description: Done } }
    put:
      operationId: uploadPhotos
      tags: [pets]
      requestBody:
        content:
          multipart/form-data:
            schema:
              type: object
              required: [photos]
              properties:
                photos: { type: array, items: { type: string, format: binary } }
                job: { $ref: '#/components/schemas/Job' }
                status: { $ref: '#/components/schemas/Status' }
      responses: { '200': { description: A collage, content: { image/png: {} } } }
  /pets/scroll:
    post:
      operationId: scroll
      tags: [pets]
      requestBody:
        content:
          application/json: { schema: { type: object, properties: { offset: { $ref: '#/components/schemas/PointId' }, filter: { type: string } } } }
      responses:
        '200':
          description: A page
          content:
            application/json:
              schema:
                type: object
                properties:
                  points: { type: array, items: { type: integer } }
                  next_page_offset: { anyOf: [{ $ref: '#/components/schemas/PointId' }, { type: 'null' }] }
  /styles/{simple}/{label}/{matrix}/{pairs}:
    get:
      operationId: inPath
      tags: [styles]
      security: []
      parameters:
        - { name: simple, in: path, required: true, schema: &numbers { type: array, items: { type: integer } } }
        - { name: label, in: path, required: true, style: label, explode: true, schema: *numbers }
        - { name: matrix, in: path, required: true, style: matrix, schema: *numbers }
        - { name: pairs, in: path, required: true, explode: true, schema: { type: object } }
      responses: &none { '204': { description: Done } }
  /styles:
    get:
      operationId: inQuery
      tags: [styles]
      parameters:
        - { name: multi, in: query, schema: *numbers }
        - { name: csv, in: query, explode: false, schema: *numbers }
        - { name: spaces, in: query, style: spaceDelimited, schema: *numbers }
        - { name: pipes, in: query, style: pipeDelimited, schema: *numbers }
        - { name: deep, in: query, style: deepObject, schema: { $ref: '#/components/schemas/Job' } }
        - { name: spread, in: query, schema: { $ref: '#/components/schemas/Job' } }
        - { name: joined, in: query, explode: false, schema: { type: object } }
        - { name: json, in: query, content: { application/json: { schema: { $ref: '#/components/schemas/Job' } } } }
        - { name: point_id, in: query, schema: { $ref: '#/components/schemas/PointId' } }
        - { name: class, in: query, schema: { $ref: '#/components/schemas/Status' } }
        - { name: api-version, in: query, required: true, schema: { const: '2' } }
        - { name: X-Ids, in: header, schema: *numbers }
        - { name: session, in: cookie, schema: { type: string } }
      responses: *none
    post:
      operationId: nestedForm
      tags: [styles]
      requestBody:
        content:
          application/x-www-form-urlencoded:
            encoding: { jobs: { style: deepObject, explode: true } }
            schema:
              type: object
              properties:
                jobs: { type: array, items: { $ref: '#/components/schemas/Job' } }
                metadata: { anyOf: [{ type: object, additionalProperties: { type: string } }, { type: string, enum: [''] }] }
      responses: *none
    put:
      operationId: flatForm
      tags: [styles]
      requestBody:
        content:
          application/x-www-form-urlencoded:
            encoding: { csv: { explode: false } }
            schema: { type: object, properties: { To: { type: string }, multi: *numbers, csv: *numbers, job: { $ref: '#/components/schemas/Job' } } }
      responses: *none
  /chat:
    post:
      operationId: chat
      tags: [streams]
      requestBody:
        content: { application/json: { schema: { type: object, properties: { stream: { type: boolean, default: true }, text: { type: string } } } } }
      responses:
        '200':
          description: The answer
          content:
            application/json: { schema: { $ref: '#/components/schemas/Job' } }
            text/event-stream: { schema: { $ref: '#/components/schemas/Job' } }
  /log:
    get:
      operationId: log
      tags: [streams]
      responses:
        '200':
          description: Lines
          content: { application/jsonl: { itemSchema: { type: object, properties: { error: { type: string } } } } }
components:
  securitySchemes:
    bearer: { type: http, scheme: bearer }
    key: { type: apiKey, in: query, name: key }
    crumb: { type: apiKey, in: cookie, name: crumb }
    tenant: { type: apiKey, in: header, name: X-Tenant }
  schemas:
    Status: { type: string, enum: [available, on-hold] }
    PointId: { oneOf: [{ type: integer }, { type: string, format: uuid }] }
    Job: { type: object, required: [ticket], properties: { ticket: { type: integer }, at: { type: string, format: date-time } } }
    Fault: { type: object, properties: { message: { type: string } } }
    Pet:
      type: object
      required: [id, kind, name, age]
      discriminator: { propertyName: kind, mapping: { dog: '#/components/schemas/Dog' } }
      properties:
        id: { type: integer, readOnly: true }
        kind: { type: string }
        name: { type: string }
        age: { type: integer }
        status: { $ref: '#/components/schemas/Status' }
        tags: { type: array, items: { $ref: '#/components/schemas/Status' } }
        job: { $ref: '#/components/schemas/Job' }
        colour: { type: string, deprecated: true }
    Dog: { allOf: [{ $ref: '#/components/schemas/Pet' }, { properties: { barks: { type: boolean } } }] }
    Cat: { allOf: [{ $ref: '#/components/schemas/Pet' }] }
    Filter:
      oneOf:
        - { type: string, enum: [all] }
        - { type: string, format: date }
        - { type: number }
        - { title: Word, type: object, required: [word], properties: { word: { type: string } } }
        - { title: Phrase, type: object, required: [word, next], properties: { word: { type: string }, next: { type: string } } }
        - { title: Count, type: object, properties: { below: { type: integer } } }
        - { title: Period, type: object, properties: { below: { type: string, format: date-time } } }
        - { title: Not, type: object, required: [op], properties: { op: { const: not }, word: { type: string } } }
        - { type: array, items: { $ref: '#/components/schemas/Filter' } }
