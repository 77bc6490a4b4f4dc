import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { from } from 'wizard-query/collection';
import { run } from 'wizard-query/core';
import { set } from 'wizard-query/edit';
import { shape } from 'wizard-query/shape';

const server = createServer(({ url }, response) => response.end(readFileSync(`files${url}`)));
server.listen(0, '127.0.0.1', async () => {
  const { value } = await run({
    in: `http://127.0.0.1:${server.address().port}/list.xml`,
    path: 'part',
    join: { part: { in: '', path: 'v' } },
    schema: shape([String]),
  });
  console.log(
    from(set({}, 'parts', value), 'parts')
      .get()
      .join(),
  );
  server.close();
});
