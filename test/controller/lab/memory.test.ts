import { expect, test } from 'vitest';
import { requireMemoryFor } from '../../../controller/lab/memory.js';

test('a lab that memory cannot hold is refused with the advice to simulate', () => {
  const fourGib = 4 * 2 ** 30;
  expect(() => requireMemoryFor({ name: 'big' }, 500, fourGib)).toThrow(
    /big: 500 node processes .* 4\.0 GiB free\. Use --mode simulate/,
  );
  expect(() => requireMemoryFor({ name: 'small' }, 50, fourGib)).not.toThrow();
});
