import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { TextCache } from './text-cache.js';

test('texts of one length are told apart, and each is gone through once until the cache is full', () => {
  const asked = [];
  const cache = new TextCache(3, (text) => asked.push(text) && text.toUpperCase());
  const texts = ['ab', 'cd', 'ab', 'e', 'cd', 'e', 'fg', 'cd', 'fg'];
  assert.equal(
    texts.map((text) => cache.of(text)),
    texts.map((text) => text.toUpperCase()),
  );
  assert.equal(asked, ['ab', 'cd', 'e', 'fg', 'cd']);
});

test.run();
