openapi: 3.1.0
info:
  title: The pet shop of these docs, as tests/ShopApp serves it
  version: '1'
servers:
  - url: http://localhost:5000
paths:
  /pets/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: integer, format: int32 } }
    get:
      operationId: getPet
      tags: [pets]
      responses:
        '200':
          description: The pet
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Pet' }
    patch:
      operationId: updatePet
      tags: [pets]
      requestBody:
        required: true
        content:
          application/merge-patch+json:
            schema:
              type: object
              properties:
                name: { type: string }
                nickname: { type: [string, 'null'] }
                owner: { $ref: '#/components/schemas/Owner' }
      responses:
        '204': { description: Changed }
  /arrivals:
    get:
      operationId: watchArrivals
      tags: [pets]
      responses:
        '200':
          description: Each new pet
          content:
            text/event-stream:
              schema: { $ref: '#/components/schemas/Pet' }
components:
  securitySchemes:
    apiKey: { type: apiKey, in: header, name: X-Api-Key }
  schemas:
    Pet:
      type: object
      required: [id, name]
      properties:
        id: { type: integer, format: int32, readOnly: true }
        name: { type: string }
        status: { type: string, enum: [available, sold] }
        owner: { $ref: '#/components/schemas/Owner' }
    Owner:
      oneOf:
        - { type: string, description: The owner's id }
        - { $ref: '#/components/schemas/Person' }
    Person:
      type: object
      required: [name]
      properties:
        name: { type: string }
