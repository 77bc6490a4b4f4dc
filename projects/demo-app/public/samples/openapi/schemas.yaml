Sailing:
  required: [id, departs]
  properties:
    id: { type: integer }
    departs: { type: string }
Port:
  required: [id, name]
  properties:
    id: { type: integer }
    name: { type: string }
