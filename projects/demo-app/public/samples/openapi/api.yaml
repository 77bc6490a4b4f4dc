swagger: '2.0'
info:
  title: Ferry API
  version: 1.0.0
paths:
  /sailings/next:
    get:
      summary: The next sailing
      responses:
        '200':
          schema:
            $ref: 'schemas.yaml#/Sailing'
  /ports/home:
    get:
      summary: The home port
      responses:
        '200':
          schema:
            $ref: 'schemas.yaml#/Port'
