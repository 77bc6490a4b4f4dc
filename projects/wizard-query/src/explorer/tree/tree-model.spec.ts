import fc from 'fast-check';
import { jsonValue } from '../../../spec-support/arbitraries';
import { TreeModel } from './tree-model';

it('numbers its rows as a plain walk of the open nodes does', () => {
  fc.assert(
    fc.property(jsonValue(), fc.array(fc.nat(), { maxLength: 12 }), (root, clicks) => {
      const model = new TreeModel();
      model.show(root, 'root', true);
      const open = new Set();
      const walk = (value, trail) => [
        trail,
        ...(open.has(JSON.stringify(trail)) && typeof value === 'object'
          ? Object.entries(value ?? {})
          : []
        ).flatMap(([key, child]) =>
          walk(child, [...trail, Array.isArray(value) ? Number(key) : key]),
        ),
      ];
      for (const click of clicks) {
        const { trail } = model.rowAt(click % model.rowCount());
        const opens = !open.delete(JSON.stringify(trail));
        if (opens) open.add(JSON.stringify(trail));
        model.setOpen(trail, opens);
      }
      const trails = walk(root, []);
      expect(
        Array.from({ length: model.rowCount() }, (_, index) => model.rowAt(index).trail),
      ).toEqual(trails);
      expect(trails.map((trail) => model.indexOf(trail))).toEqual([...trails.keys()]);
    }),
  );
});
