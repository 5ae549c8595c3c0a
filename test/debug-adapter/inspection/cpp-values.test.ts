import assert from 'node:assert/strict';
import { requireTools } from '../../support/requirements';
import { build, COMPILERS, useInspector } from './programs';

describe('C++ values', () => {
  requireTools(...COMPILERS);

  for (const command of ['gcc -gdwarf-5', 'clang -gdwarf-4 -fstandalone-debug']) {
    describe(`from ${command}`, () => {
      const inspector = useInspector((client) =>
        client.start(build(command, 'classes.cpp'), 'classes.cpp', '// in main'),
      );

      it('have bases, static members, namespaces and templates', async () => {
        const client = inspector();
        const expected = {
          square: '{shapes::Named = {name = "square"}, shapes::Shape = {id = 7}, side = 4, colour = Green}',
          'square.id + square.made + shapes::Shape::LIMIT': '22',
          'square.colour == shapes::Colour::Green': '1',
          'shapes::scale - scale': '9',
          buffer: '{items = {-1, 2}}',
          "sizeof('Buffer<short, 2>' *)": '4',
          'diamond.root * 1000 + diamond.left * 100 + right->right * 10 + right->root': '5675',
          '(Right *)&diamond == right && (Diamond *)right == &diamond': '1',
          'shape->side': '4',
        };
        assert.deepEqual(await client.showAll(expected), expected);
        const [, base, side] = await client.rows(await client.ask('shape'));
        assert.equal(side.name, 'side');
        assert.deepEqual(await client.texts(base), { made: '3', LIMIT: '12', id: '7' });
        await client.assertExpressionsAgree(await client.scope('Locals'));
        await client.assertExpressionsAgree(await client.scope('Globals'));
      });

      it('are seen from a member function, and through references', async () => {
        const client = inspector();
        await client.runTo('classes.cpp', '// in area');
        assert.deepEqual((await client.functions()).slice(0, 3), ['shapes::Square::area', 'measure', 'main']);
        const expected = { 'side + id': '11', scale: '10', '::scale': '1', made: '3', 'this == &square': '1' };
        assert.deepEqual(await client.showAll(expected), expected);
        await client.select('measure');
        assert.deepEqual(await client.locals(), { shape: '{id = 7}', total: '100' });
        assert.equal((await client.ask('total')).type, 'int');
        await client.set('total', 'total + 1');
        await client.select('main');
        assert.equal(await client.show('total'), '101');
      });
    });
  }
});
