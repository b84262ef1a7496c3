# Where frameworks' documents say one thing, and their servers do another.
openapi: 3.0.3
info: { title: Quirks, version: '1' }
paths:
  /things/logs:
    get:
      operationId: listLogs
      parameters: [{ name: cursor, in: query, schema: { type: string } }]
      responses:
        '200': { content: { application/json: { schema: { properties: { next: { type: string }, previous: { type: string }, results: { $ref: '#/components/schemas/Things' } } } } } }
  /things/notes:
    get:
      operationId: listNotes
      parameters: [{ name: cursor, in: query, schema: { type: string } }]
      responses:
        '200': { content: { application/json: { schema: { properties: { next_page: { type: string, format: uri }, data: { $ref: '#/components/schemas/Things' } } } } } }
  /things/slices:
    get:
      operationId: listSlices
      parameters: [{ name: page, in: query, schema: { type: integer } }]
      responses:
        '200': { content: { '*/*': { schema: { properties: { last: { type: boolean }, numberOfElements: { type: integer }, content: { $ref: '#/components/schemas/Things' } } } } } }
  /things/sheets:
    get:
      operationId: listSheets
      parameters: [{ name: page, in: query, description: Zero-based number of the page, schema: { type: integer } }]
      responses: { '200': { content: { application/json: { schema: { $ref: '#/components/schemas/Things' } } } } }
  /things/rows:
    get:
      operationId: listRows
      parameters:
        - { name: start, in: query, schema: { type: integer, default: 1 } }
        - { name: count, in: query, schema: { type: integer } }
      responses:
        '200': { content: { text/plain: { schema: { $ref: '#/components/schemas/Counted' } } } }
  /things/history:
    get:
      operationId: listHistory
      parameters:
        - { name: from, in: query, description: Seconds since 1970, schema: { type: integer } }
        - { name: limit, in: query, schema: { type: integer } }
      responses:
        '200': { content: { application/json: { schema: { $ref: '#/components/schemas/Counted' } } } }
  /things/books:
    get:
      operationId: listBooks
      parameters: [{ name: pageToken, in: query, schema: { type: string } }]
      responses:
        '200':
          content:
            application/json:
              schema:
                properties:
                  unreachable: { type: array, items: { type: string } }
                  regions: { type: array, items: { type: string } }
                  books: { $ref: '#/components/schemas/Things' }
                  nextPageToken: { type: string }
  /things/watch:
    get:
      operationId: watch
      responses:
        '200':
          description: A successful response.(streaming responses)
          content: { application/json: { schema: { properties: { result: { $ref: '#/components/schemas/Thing' }, error: { properties: { message: { type: string } } } } } } }
  /things/ticks:
    get:
      operationId: ticks
      responses: { '200': { content: { text/event-stream: { schema: { type: array, items: { $ref: '#/components/schemas/ServerSentEventString' } } } } } }
  /things/any:
    post:
      operationId: exchange
      requestBody: { required: true, content: { application/json: { schema: { type: object } } } }
      responses: { '200': { content: { '*/*': { schema: { type: object } } } } }
  /things/id:
    get:
      operationId: getId
      responses: { '200': { content: { '*/*': { schema: { type: string, format: uuid } } } } }
  /things/picture:
    get:
      operationId: getPicture
      responses: { '200': { content: { '*/*': { schema: { type: array, items: { type: string, format: byte } } } } } }
  /things/report:
    get:
      operationId: getReport
      parameters:
        - { name: path, in: query, allowReserved: true, schema: { type: string } }
        - { name: text, in: query, schema: { type: string } }
      responses: { '200': { content: { application/json: { schema: { $ref: '#/components/schemas/Things' } }, text/csv: { schema: { type: string } } } } }
components:
  schemas:
    ServerSentEventString: { type: object }
    Things: { type: array, items: { $ref: '#/components/schemas/Thing' } }
    Counted: { properties: { total: { type: integer }, data: { $ref: '#/components/schemas/Things' } } }
    Thing:
      properties:
        id: { type: integer }
        nickname: { type: object, nullable: true }
        plan: { $ref: '#/components/schemas/Plan' }
        hash: { type: string, format: byte }
    Plan: { type: string, enum: [free], default: free }
    Tool: { properties: { type: { enum: [function], default: function } } }
    Card: { properties: { method: { enum: [card], default: card } } }
    Cash: { properties: { method: { enum: [cash] } } }
    Payment: { oneOf: [{ $ref: '#/components/schemas/Card' }, { $ref: '#/components/schemas/Cash' }] }
    Memo: { required: [role], properties: { role: { type: string } } }
    Inbound: { oneOf: [{ $ref: '#/components/schemas/Memo' }, { type: string }], discriminator: { propertyName: role, mapping: { in: Memo } } }
    Outbound: { oneOf: [{ $ref: '#/components/schemas/Memo' }, { type: string }], discriminator: { propertyName: role, mapping: { out: Memo } } }
