type: object
properties:
  text: { type: string, x-nullable: true }
  replies: { type: array, items: { $ref: note.yaml } }
